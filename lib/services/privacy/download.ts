import { readProfile } from "@/lib/db/people/read";
import { personTables, readRowsOf } from "@/lib/db/privacy/tables";
import { aliasesOf, type Collection, eventsOf, sessionsOf } from "@/lib/db/search/collections";
import { NotFoundError } from "@/lib/model/errors";
import { formatInstant } from "@/lib/model/instant";
import type { Portrait } from "../portrait";
import { batchesOf, EVERYTHING } from "../search/search";

/** One line for each entry, so that a person can read the file. */
async function* field(name: string, batches: AsyncIterable<unknown[]> | unknown[][]): AsyncGenerator<string> {
  let separator = "";
  yield `,\n${JSON.stringify(name)}: [`;
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    yield `${separator}${batch.map((entry) => `\n  ${JSON.stringify(entry)}`).join(",")}`;
    separator = ",";
  }
  yield "\n]";
}

/** Everything held on a person as one JSON object, in pieces: the profile, and a list for each table. */
export async function downloadPerson(portrait: Portrait, id: string): Promise<AsyncIterable<string>> {
  const { db, clock } = portrait;
  const profile = await readProfile(db, id);
  if (!profile) throw new NotFoundError("There is no such profile");
  const { itemId } = profile;
  const asItems = new Map<string, Collection<unknown>>([
    ["aliases", aliasesOf(itemId)],
    ["sessions", sessionsOf(itemId)],
    ["events", eventsOf(itemId)],
  ]);

  return (async function* () {
    yield `{\n"exportedAt": "${formatInstant(clock.now())}",\n"profile": ${JSON.stringify(profile, null, 2)}`;
    for (const table of await personTables(db)) {
      // The numbers of entries in the team's audit log say nothing to the person.
      if (table.name === "audit_people") continue;
      const items = asItems.get(table.name);
      yield* field(table.name, items ? batchesOf(portrait, items, EVERYTHING) : [await readRowsOf(db, table, itemId)]);
    }
    yield "\n}\n";
  })();
}
