import { mkdtemp, rm } from "node:fs/promises";
import { cpus, tmpdir, totalmem } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { z } from "zod";
import { startEmbeddedPostgres } from "@/lib/db/embedded";
import { messageOf, parseInput } from "@/lib/model/errors";
import { rowOf, TABLE_HEAD } from "./figures";
import { loadOtherServer } from "./other-server";
import { Stores } from "./store";
import { PARTS, runSuite } from "./suite";

const optionsSchema = z.object({
  people: z.coerce.number().int().min(10_000).default(1_000_000),
  only: z
    .string()
    .transform((names) => names.split(","))
    .pipe(z.array(z.enum(PARTS)))
    .default([...PARTS]),
  keep: z.string().optional(),
  url: z
    .url()
    .transform((url) => url.replace(/\/$/, ""))
    .optional(),
  account: z.string().optional(),
  seconds: z.coerce.number().positive().default(30),
});

async function benchmark({ people, only, keep }: z.output<typeof optionsSchema>): Promise<void> {
  const folder = keep ? path.resolve(keep) : await mkdtemp(path.join(tmpdir(), "portrait-bench-"));
  const postgres = await startEmbeddedPostgres({ dataDir: folder });
  const stores = new Stores(postgres.url);
  try {
    if (only.some((part) => part !== "transfer"))
      for (const size of [Math.round(people / 10), people]) await stores.build(size);
    const memory = Math.round(totalmem() / 2 ** 30);
    console.log(
      `\n${cpus().length} × ${cpus()[0]?.model}, ${memory} GB, Node ${process.versions.node}\n\n${TABLE_HEAD}`,
    );
    await runSuite({ stores, people, parts: only, folder, report: (figure) => console.log(rowOf(figure)) });
  } finally {
    await stores.close();
    await postgres.stop();
    if (!keep) await rm(folder, { recursive: true });
  }
}

try {
  const flags = Object.fromEntries(Object.keys(optionsSchema.shape).map((name) => [name, { type: "string" as const }]));
  const options = parseInput(optionsSchema, parseArgs({ options: flags }).values);
  const { url, account, seconds } = options;
  if (!url) await benchmark(options);
  else if (!account) throw new Error("Give --account user:password, for reading the events back");
  else if (!(await loadOtherServer({ url, account }, seconds))) process.exitCode = 1;
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
