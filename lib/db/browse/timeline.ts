import sql, { empty, join, raw, type Sql } from "sql-template-tag";
import type { Queryable } from "../database";

export const TIMELINE_KINDS = ["event", "goal", "rule", "consent", "merge", "membership"] as const;
export type TimelineKind = (typeof TIMELINE_KINDS)[number];

/** The tables of a timeline. At one instant the later ones come first, as they are effects of the earlier. */
const SOURCES = ["event", "rule", "consent", "merge", "membership"] as const;

export interface TimelineRef {
  source: (typeof SOURCES)[number];
  id: string;
  at: Date;
}

export interface TimelineFilter {
  kind?: TimelineKind;
  scope?: string;
}

/** Padded, so that serial numbers sort as text in the order they were given. */
const SERIAL = raw(`lpad(id::text, 19, '0')`);

function sourcesOf(profileId: string, { kind, scope }: TimelineFilter): Partial<Record<TimelineRef["source"], Sql>> {
  const mine = sql`profile_id = ${profileId}`;
  const events = (only = empty) =>
    sql`SELECT id, time_stamp AS at FROM events WHERE ${mine} ${scope ? sql`AND scope = ${scope}` : empty} ${only}`;
  // A run on a stored event is shown with that event.
  const rule = sql`SELECT ${SERIAL} AS id, at FROM rule_runs r WHERE ${mine} AND (changes <> '[]' OR failures IS NOT NULL)
    AND NOT EXISTS (SELECT FROM events e WHERE e.profile_id = ${profileId} AND e.id = r.event_id)`;
  const consent = sql`SELECT ${SERIAL} AS id, at FROM consent_changes WHERE ${mine}
    ${scope ? sql`AND consent ->> 'scope' = ${scope}` : empty}`;
  const merge = sql`SELECT id, at FROM merges WHERE ${mine}`;
  const membership = sql`SELECT ${SERIAL} AS id, at FROM membership_changes WHERE ${mine}`;

  const byKind = {
    event: { event: events(sql`AND type_key <> 'goal'`) },
    goal: { event: events(sql`AND type_key = 'goal'`) },
    rule: { rule, event: events(sql`AND id IN (SELECT event_id FROM rule_runs WHERE ${mine})`) },
    consent: { consent },
    merge: { merge },
    membership: { membership },
  };
  if (kind) return byKind[kind];
  return scope ? { event: events(), consent } : { event: events(), rule, consent, merge, membership };
}

export interface TimelinePosition {
  at: string;
  rank: number;
  id: string;
}

/** What happened to a person, newest first, as references into each table. */
export async function selectTimeline(
  db: Queryable,
  profileId: string,
  { after, limit, ...filter }: TimelineFilter & { after?: TimelinePosition; limit: number },
) {
  const sources = sourcesOf(profileId, filter);
  const onward = after
    ? sql`at <= ${after.at} AND (at, rank, id) < (${after.at}, ${after.rank}, ${after.id})`
    : raw("TRUE");
  const selects = SOURCES.flatMap((source, rank) => {
    const rows = sources[source];
    if (!rows) return [];
    return sql`(SELECT * FROM (
      SELECT ${source}::text AS source, ${rank}::int AS rank, id COLLATE "C" AS id, at FROM (${rows}) found
    ) ranked WHERE ${onward} ORDER BY at DESC, id DESC LIMIT ${limit})`;
  });
  return db.query<TimelineRef & { rank: number }>(
    sql`SELECT * FROM (${join(selects, " UNION ALL ")}) entries ORDER BY at DESC, rank DESC, id DESC LIMIT ${limit}`,
  );
}
