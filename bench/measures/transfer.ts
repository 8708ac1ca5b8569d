import { createReadStream, createWriteStream, openAsBlob } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import sql from "sql-template-tag";
import { request } from "../api";
import { type Figure, millisecondsOf } from "../figures";
import { peakMemoryOf } from "../processes";
import { COUNTRIES, PLANS, storedProfileId } from "../site";
import { type Store, settle, withPortrait } from "../store";

const LINES_AT_ONCE = 1000;

const customer = (n: number) => ({
  firstName: `Given${n % 3000}`,
  lastName: `Family${n % 120_000}`,
  email: `person${n}@mail.example`,
  age: 18 + (n % 60),
  country: COUNTRIES[n % COUNTRIES.length],
  plan: PLANS[n % PLANS.length],
  totalSpent: (n % 90_000) / 100,
  joined: new Date(Date.UTC(2020, 0, 1 + (n % 2000))).toISOString().slice(0, 10),
});

const csvLine = (n: number) => [storedProfileId(n), ...Object.values(customer(n))].join();

/** The row as the import stores it, with its words for the search index. */
function copyLine(n: number): string {
  const properties = customer(n);
  const words = `${properties.firstName} ${properties.lastName} person${n} mail example`.toLowerCase();
  return [storedProfileId(n), JSON.stringify(properties), words].join("\t");
}

async function writeLines(file: string, rows: number, lineOf: (n: number) => string, head = ""): Promise<string> {
  function* pieces(): Generator<string> {
    yield head;
    for (let start = 0; start < rows; start += LINES_AT_ONCE) {
      const length = Math.min(LINES_AT_ONCE, rows - start);
      yield Array.from({ length }, (_, index) => `${lineOf(start + index)}\n`).join("");
    }
  }
  await pipeline(pieces(), createWriteStream(file));
  return file;
}

async function timeCopy(store: Store, file: string): Promise<number> {
  const time = await millisecondsOf(() =>
    store.db.transaction(({ client }) =>
      pipeline(createReadStream(file), client.query(copyFrom("COPY profiles (id, properties, search) FROM STDIN"))),
    ),
  );
  await store.db.query(sql`TRUNCATE profiles`);
  await settle(store);
  return time;
}

/** Imports so many rows into an empty store, and exports them again. Each has a process of its own, for its memory. */
export async function* measureTransfer(empty: Store, rows: number, folder: string): AsyncGenerator<Figure> {
  const size = `${rows.toLocaleString("en")} rows`;
  const csv = await writeLines(path.join(folder, "rows.csv"), rows, csvLine, `id,${Object.keys(customer(0))}\n`);
  const baseline = await timeCopy(empty, await writeLines(path.join(folder, "rows.copy"), rows, copyLine));

  yield* await withPortrait(empty, async (server) => {
    const upload = { method: "POST", body: await openAsBlob(csv), headers: { "Content-Type": "text/csv" } };
    const portrait = await millisecondsOf(async () => {
      const { imported } = await (
        await request(server, "/api/imports?kind=profiles&wait=true&idColumn=id", upload)
      ).json();
      if (imported !== rows) throw new Error(`Imported ${imported} of ${size}`);
    });
    return [
      { work: `Import of ${size}, against COPY`, unit: "ms", portrait, baseline, atMost: 6 },
      { work: `Most memory held importing ${size}`, unit: "MB", portrait: peakMemoryOf(server), atMost: 500 },
    ];
  });

  yield await withPortrait(empty, async (server) => {
    let lines = 0;
    const { body } = await request(server, "/api/exports/profiles");
    for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) lines += text.split("\n").length - 1;
    if (lines !== rows + 1) throw new Error(`Exported ${lines - 1} of ${size}`);
    return { work: `Most memory held exporting ${size}`, unit: "MB", portrait: peakMemoryOf(server), atMost: 500 };
  });
}
