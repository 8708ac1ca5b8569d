import sql from "sql-template-tag";
import { call } from "../api";
import { type Figure, inTurns, millisecondsOf } from "../figures";
import { storedProfileId } from "../site";
import type { Served } from "../store";
import { DEFINITIONS } from "../store/definitions";
import { familyNameSql } from "../store/people";

const ROUNDS = 15;

type Request = [path: string, body?: object];
interface Someone {
  id: string;
  familyName: string;
}

const people = (filter: object): Request[] => [
  ["/api/profiles/search", filter],
  ["/api/profiles/count", filter],
];

const idsOf = (kind: string) => DEFINITIONS.flatMap(({ itemType, itemId }) => (itemType === kind ? [itemId] : []));

/** The requests that each screen makes together. */
const SCREENS: Record<string, (someone: Someone) => Request[]> = {
  "Profile search": ({ familyName }) => people({ search: familyName }),
  "Profile page": ({ id }) => ["", "/timeline", "/properties"].map((part) => [`/api/profiles/${id}${part}`]),
  "Value suggestions": () => [["/api/conditions/values?item=profile&path=properties.city&search=1"]],
  "List of profiles": () => people({}),
  "List of segments": () => [["/api/segments/sizes", { ids: idsOf("segment") }]],
  "List of goals": () => [["/api/goals/figures", { ids: idsOf("goal"), days: 30 }]],
  "List of scoring plans": () => [["/api/scoring/figures", { ids: idsOf("scoring") }]],
  "List of lists": () => [["/api/lists/sizes"]],
  Overview: () => [["/api/overview"]],
};

/** These show totals that a large store counts in the background, and must count once before it can show them. */
const COUNTED_AHEAD = /^List|^Overview/;

export async function* measureScreens(large: Served, small: Served): AsyncGenerator<Figure> {
  const known = await small.db.query<{ n: number; familyName: string }>(
    sql`SELECT n, ${familyNameSql("n")} AS "familyName" FROM generate_series(0, ${small.people - 1}::int, 80) n`,
  );
  for (const [name, requestsOf] of Object.entries(SCREENS)) {
    const openOn =
      ({ server }: Served) =>
      () => {
        const { n = 0, familyName = "" } = known[Math.floor(Math.random() * known.length)] ?? {};
        const requests = requestsOf({ id: storedProfileId(n), familyName });
        return millisecondsOf(() => Promise.all(requests.map((request) => call(server, ...request))));
      };
    const sides = { portrait: openOn(large), baseline: openOn(small) };
    const first = await inTurns(1, sides);
    yield { work: `${name}, against a tenth of the data`, unit: "ms", ...(await inTurns(ROUNDS, sides)), atMost: 2 };
    if (COUNTED_AHEAD.test(name))
      yield { work: "… the first time ever, when it waits for the count", unit: "ms", ...first };
  }
}
