import { raw } from "sql-template-tag";
import { all, did } from "@/lib/conditions/wire";
import type { Condition } from "@/lib/model/condition";
import { call } from "../api";
import { type Figure, inTurns, millisecondsOf } from "../figures";
import type { Served } from "../store";
import { ABANDONED_CART, has, spent } from "../store/definitions";

const ROUNDS = 3;

const THREE_PROPERTIES = all(
  has("country", "equals", "DE"),
  has("age", "between", [25, 45]),
  has("plan", "equals", "plus"),
);

/** Each with the query that someone who knows the data would write. */
const COUNTS: [name: string, condition: Condition, handWritten: string][] = [
  [
    "three properties",
    THREE_PROPERTIES,
    `SELECT count(*) FROM profiles WHERE properties ->> 'country' = 'DE'
     AND (properties -> 'age')::int BETWEEN 25 AND 45 AND properties ->> 'plan' = 'plus'`,
  ],
  [
    "past events",
    did("addToCart", { numberOfDays: 60, minimumEventCount: 2 }),
    `SELECT count(*) FROM (SELECT FROM events WHERE type_key = 'addtocart' AND time_stamp > now() - interval '60 days'
     GROUP BY profile_id HAVING count(*) >= 2) people`,
  ],
  [
    "a sum",
    spent("sum", 400),
    `SELECT count(*) FROM (SELECT FROM events WHERE type_key = 'purchase' AND time_stamp > now() - interval '365 days'
     GROUP BY profile_id HAVING sum((properties -> 'total')::numeric) >= 400) people`,
  ],
  [
    "a sequence",
    ABANDONED_CART,
    `SELECT count(*) FROM (SELECT DISTINCT profile_id FROM events cart
     WHERE type_key = 'addtocart' AND time_stamp BETWEEN now() - interval '30 days' AND now() - interval '1 day'
     AND NOT EXISTS (SELECT FROM events bought WHERE bought.profile_id = cart.profile_id AND bought.type_key = 'purchase'
       AND bought.time_stamp > cart.time_stamp AND bought.time_stamp <= cart.time_stamp + interval '1 day')) people`,
  ],
];

const EIGHT_ROWS = [
  has("country", "in", ["DE", "FR", "NL"]),
  has("age", "between", [25, 45]),
  has("plan", "notEquals", "free"),
  has("email", "exists"),
  has("interests", "equals", "tents"),
  has("lastVisit", "greaterThan", { propertyValueDateExpr: "now-30d" }),
  did("addToCart", { numberOfDays: 30 }),
  spent("sum", 100),
];

/** The clock moves between the two counts, and a few people leave a window meanwhile. */
const DRIFT = 0.001;

export async function* measureCounts({ server, db }: Served): AsyncGenerator<Figure> {
  for (const [name, condition, handWritten] of COUNTS) {
    const ours = () => call<number>(server, "/cxs/query/profile/count", condition);
    const theirs = async () => (await db.query<{ count: number }>(raw(handWritten)))[0]?.count ?? 0;
    const [counted, expected] = [await ours(), await theirs()];
    if (!(Math.abs(counted / expected - 1) < DRIFT)) throw new Error(`Counted ${counted} for ${name}, not ${expected}`);
    const times = await inTurns(ROUNDS, {
      portrait: () => millisecondsOf(ours),
      baseline: () => millisecondsOf(theirs),
    });
    yield { work: `Exact count on ${name}, against hand-written SQL`, unit: "ms", ...times, atMost: 1.5 };
  }

  const preview =
    (condition: Condition, estimate = false) =>
    () =>
      millisecondsOf(() => call(server, "/api/segments/preview", { condition, estimate }));
  const { exact, estimate, ...alone } = await inTurns(ROUNDS, {
    exact: preview(all(...EIGHT_ROWS)),
    estimate: preview(all(...EIGHT_ROWS), true),
    ...Object.fromEntries(EIGHT_ROWS.map((row, index) => [index, preview(all(row))])),
  });
  const slowest = Math.max(...Object.values<number>(alone));
  yield {
    work: "Counts for eight rows, against the slowest alone",
    unit: "ms",
    portrait: exact,
    baseline: slowest,
    atMost: 2,
  };
  yield {
    work: "First estimate for them, against the exact counts",
    unit: "ms",
    portrait: estimate,
    baseline: exact,
    atMost: 0.1,
  };
}
