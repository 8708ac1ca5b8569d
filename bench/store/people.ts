import sql, { raw, type Sql } from "sql-template-tag";
import type { Queryable } from "@/lib/db/database";
import { CATEGORIES, COUNTRIES, EVENT_DECK, EVENT_MIX, type EventType, eventOn, PAGES, PLANS, SCOPE } from "../site";

// A store's past is written in SQL, since tracking it would take an hour. Every value is a hash of its row's number.

export const EVENTS_PER_SESSION = 5;
export const HEAVY_VISITOR = { id: "heavy-visitor", events: 100_000 };
const DAYS = 90;
const VARIANTS = 10;

const roll = (row: string, salt: number, sides: number) =>
  raw(`((hashint8extended(${row}, ${salt}) & 2147483647) % ${sides})::int`);
const oneOf = (values: string[], salt: number) => sql`(${values}::text[])[1 + ${roll("n", salt, values.length)}]`;
const iso = (time: Sql) => sql`to_char(${time}, 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`;
/** Rows are in the order of time, as in a store that grew by itself. */
const timeOf = (row: string, rows: number) =>
  raw(
    `date_trunc('milliseconds', now() - interval '1 hour' - interval '${DAYS} days' * (1 - ${row}::float8 / ${rows}))`,
  );

const NAMES = ["ada", "ben", "cleo", "dev", "eli", "fay", "gus", "hana", "ivo", "june", "kai", "lena", "max", "nia"];

/** Four in ten have given their name. Most family names are rare, as real ones are. */
export const familyNameSql = (row: string) =>
  raw(`translate(left(md5('name' || ${row} / 8), 8), '0123456789', 'iourstlmnk')`);

const insertProfiles = (count: number) => sql`
  INSERT INTO profiles (id, created_at, updated_at, properties, system_properties, search)
  SELECT md5(n::text)::uuid, added, added,
    jsonb_strip_nulls(jsonb_build_object(
      'firstVisit', ${iso(raw("added"))}, 'lastVisit', ${iso(sql`added + (now() - added) * ${roll("n", 1, 100)} / 100`)},
      'nbOfVisits', visits, 'totalNbOfVisits', visits, 'pageViewCount', jsonb_build_object(${SCOPE}::text, visits * 3),
      'country', ${oneOf(COUNTRIES, 2)}, 'city', 'City ' || ${roll("n", 3, 500)}, 'age', 18 + ${roll("n", 4, 60)},
      'plan', ${oneOf(PLANS, 5)}, 'interests', jsonb_build_array(${oneOf(CATEGORIES, 6)}),
      'firstName', initcap(given), 'lastName', initcap(family), 'email', given || '.' || family || '@' || host || '.example',
      'zipCode', CASE WHEN known THEN lpad(${roll("n", 7, 100_000)}::text, 5, '0') END,
      'newsletter', CASE WHEN known THEN ${roll("n", 8, 2)} = 0 END,
      'orders', nullif(orders, 0), 'totalSpent', nullif(orders * (20 + ${roll("n", 9, 300)}), 0))),
    CASE WHEN n % 20 = 0 THEN '{"lists": ["club"]}' ELSE '{}' END::jsonb,
    CASE WHEN known THEN array_to_tsvector(ARRAY[given, family, host, 'example']) END
  FROM generate_series(0, ${count - 1}::int) n,
    LATERAL (SELECT n % 10 < 4 AS known, ${timeOf("n", count)} AS added, 1 + ${roll("n", 10, 4)} * ${roll("n", 11, 4)} AS visits,
      greatest(${roll("n", 12, 20)} - 16, 0) AS orders) facts,
    LATERAL (SELECT CASE WHEN known THEN ${oneOf(NAMES, 13)} END AS given, CASE WHEN known THEN ${familyNameSql("n")} END AS family,
      ${oneOf(["home", "work", "mail"], 14)} AS host) names`;

const ownerOf = (count: number) => sql`md5(${roll("s", 20, count)}::text)::uuid::text`;

const insertSessions = (count: number) => sql`
  WITH added AS (
    INSERT INTO sessions (profile_id, id, scope, time_stamp, last_event_date, size, duration, properties)
    SELECT ${ownerOf(count)}, md5('session' || s)::uuid, ${SCOPE}, ${timeOf("s", count)},
      ${timeOf("s", count)} + interval '4 minutes', 3, 240000,
      jsonb_build_object('userAgentName', 'Chrome', 'deviceCategory', (ARRAY['Desktop', 'Phone'])[1 + s % 2])
    FROM generate_series(0, ${count - 1}::int) s RETURNING id, profile_id)
  INSERT INTO session_owners SELECT id, profile_id FROM added`;

const shapes = () =>
  Object.keys(EVENT_MIX).flatMap((type) =>
    Array.from({ length: PAGES * VARIANTS }, (_, shape) => ({
      shape,
      ...eventOn(type as EventType, shape % PAGES, Math.floor(shape / 7)),
    })),
  );

/** `rows` gives `n`, `profile_id`, `session_id`, `at` and `is_first`. */
const insertEvents = (rows: Sql) => sql`
  WITH shapes AS MATERIALIZED (
    SELECT * FROM jsonb_to_recordset(${JSON.stringify(shapes())}::jsonb)
    AS (shape int, "eventType" text, source jsonb, target jsonb, properties jsonb, "flattenedProperties" jsonb))
  INSERT INTO events (profile_id, time_stamp, id, event_type, type_key, session_id, scope, source, target, properties,
    flattened_properties)
  SELECT profile_id, at, lpad(to_hex(n), 32, '0')::uuid, "eventType", lower("eventType"), session_id, ${SCOPE}, source,
    target, coalesce(properties, '{}'), "flattenedProperties"
  FROM (${rows}) history JOIN shapes ON shape = ${roll("n", 30, PAGES * VARIANTS)}
    AND "eventType" = CASE WHEN is_first THEN 'view' ELSE ${oneOf(EVENT_DECK, 31)} END`;

const everyonesHistory = (count: number) => sql`
  SELECT n, ${ownerOf(count)} AS profile_id, md5('session' || s)::uuid AS session_id, step = 0 AS is_first,
    ${timeOf("s", count)} + step * interval '1 minute' AS at
  FROM generate_series(0, ${count * EVENTS_PER_SESSION - 1}::int) n,
    LATERAL (SELECT n / ${EVENTS_PER_SESSION}::int AS s, n % ${EVENTS_PER_SESSION}::int AS step) place`;

const heavyHistory = sql`
  SELECT n + 1e9::int AS n, ${HEAVY_VISITOR.id} AS profile_id, NULL AS session_id, false AS is_first,
    ${timeOf("n", HEAVY_VISITOR.events)} AS at
  FROM generate_series(0, ${HEAVY_VISITOR.events - 1}::int) n`;

/** Indexes are built once at the end, which takes a fraction of the time. */
async function withoutIndexes(db: Queryable, fill: () => Promise<void>): Promise<void> {
  const indexes = await db.query<{ name: string; definition: string }>(sql`
    SELECT indexname AS name, indexdef AS definition FROM pg_indexes
    WHERE tablename IN ('profiles', 'sessions', 'events') AND indexname NOT LIKE '%pkey'`);
  for (const { name } of indexes) await db.query(raw(`DROP INDEX ${name}`));
  await fill();
  for (const { definition } of indexes) await db.query(raw(definition));
}

/** So many profiles, as many sessions, five times as many events; and one visitor with a very long history. */
export const fillWithPeople = (db: Queryable, count: number) =>
  withoutIndexes(db, async () => {
    await db.query(insertProfiles(count));
    await db.query(insertSessions(count));
    await db.query(insertEvents(everyonesHistory(count)));
    await db.query(sql`INSERT INTO profiles (id) VALUES (${HEAVY_VISITOR.id})`);
    await db.query(insertEvents(heavyHistory));
  });
