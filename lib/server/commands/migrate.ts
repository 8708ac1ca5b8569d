import { pipeline } from "node:stream/promises";
import { z } from "zod";
import { csvLines } from "@/lib/services/exports/csv";
import { writeText } from "@/lib/services/imports/values/written";
import { moveFrom } from "@/lib/services/moving/move";
import { Source } from "@/lib/services/moving/source";
import { defineCommand, flag, UsageError } from "./command";
import { writeOutput } from "./files";
import { audit, withPortrait } from "./open";
import { askSecret, counted, figure, say, showProgress } from "./terminal";

const SHOWN_OF_A_KIND = 10;

type Problems = Awaited<ReturnType<typeof moveFrom>>;

async function authorizationFor(url: URL, user: string | undefined): Promise<string> {
  const given = user ?? [url.username, url.password].filter(Boolean).map(decodeURIComponent).join(":");
  const secret = process.env.PORTRAIT_SOURCE_PASSWORD;
  if (!given) {
    if (secret) return `Bearer ${secret}`;
    throw new UsageError("Name the account to read as with --user. See portrait migrate --help.");
  }
  const pair = given.includes(":") ? given : `${given}:${secret || (await askSecret(`Password of ${given}`))}`;
  return `Basic ${Buffer.from(pair).toString("base64")}`;
}

function tell(problems: Problems): void {
  if (problems.length === 0) say("Everything was carried over");
  else say(`${counted(problems.length, "item")} could not be carried over, or only in part:`);
  for (const kind of new Set(problems.map((problem) => problem.kind))) {
    const ofKind = problems.filter((problem) => problem.kind === kind);
    for (const { id, reason } of ofKind.slice(0, SHOWN_OF_A_KIND)) say(`  ${kind} ${id}: ${reason}`);
    const more = ofKind.length - SHOWN_OF_A_KIND;
    if (more > 0) say(`  ${kind}: ${figure(more)} more, which --report lists`);
  }
}

export const migrate = defineCommand({
  name: "migrate",
  summary: "Copy everything from an Apache Unomi, over its API",
  details: `Run it again to go on after an interruption, or to bring what is new. The password is asked for, or taken
from PORTRAIT_SOURCE_PASSWORD. To copy from another Portrait, that may be an API key, with no --user.`,
  fields: {
    from: z
      .url({ protocol: /^https?$/, error: "Expected an address such as http://localhost:8181" })
      .describe("URL: Unomi's address"),
    user: z.string().optional().describe("NAME: The account to read as, such as karaf"),
    report: z.string().optional().describe("FILE: List all that could not be carried there, as CSV"),
    pageSize: z.coerce.number().int().min(1).max(10_000).optional().describe("NUMBER: Items in each request; 1000"),
    fromStart: flag("Read all sessions and events again, however far earlier runs came"),
  },
  async run({ from, user, report, ...options }) {
    const url = new URL(from);
    const source = new Source(url, await authorizationFor(url, user));
    const problems = await withPortrait({ create: true }, async (portrait) => {
      const found = await moveFrom(portrait, source, {
        ...options,
        onNote: say,
        onProgress: (step, { read, total }) => showProgress(`${step}: ${figure(read)} of ${figure(total)}`),
        onFinished(step, counts) {
          const outcome = counts && `${figure(counts.read)} read, ${figure(counts.written)} new or changed`;
          say(`${step}: ${outcome ?? "copied by the run before"}`);
        },
      });
      await audit(portrait, { category: "change", action: "Copied from another system", detail: source.address });
      return found;
    });
    tell(problems);
    if (!report) return;
    const rows = problems.map(({ kind, id, reason }) => [kind, id, reason].map(writeText));
    await writeOutput(report, (output) => pipeline([csvLines([["Kind", "Id", "Reason"], ...rows])], output));
  },
});
