import sql, { type Sql } from "sql-template-tag";
import type { Draft } from "@/lib/engine/draft";
import type { Person } from "@/lib/engine/person";
import { formatTimeStamp } from "@/lib/model/instant";
import { own, storableText } from "@/lib/model/json";
import { ANONYMOUS, eventRow } from "../people/rows";
import { insertRows, recordsOf } from "./insert";

// The second half of a commit: all that follows from the profiles and sessions, none of which can conflict.

const MAX_EXCERPT_LENGTH = 2000;

const timeOf = (draft: Draft) => formatTimeStamp(draft.moment.now);
const clipped = (text: string, length: number) => storableText(text.slice(0, length));

function resultStatements(people: { person: Person; at: string }[]): Sql[] {
  const [joined, left, scored, unscored]: [object[], object[], object[], object[]] = [[], [], [], []];
  for (const { person, at } of people) {
    const { id: profile_id, results } = person;
    const stored = person.origin === "stored" ? person.original : { segments: [] as string[], scores: {} };
    if (results === stored || person.deleted) continue;
    for (const id of results.segments)
      if (!stored.segments.includes(id)) joined.push({ profile_id, segment_id: id, since: at });
    for (const id of stored.segments) if (!results.segments.includes(id)) left.push({ profile_id, segment_id: id });
    for (const [plan_id, value] of Object.entries(results.scores)) {
      if (own(stored.scores, plan_id) !== value) scored.push({ profile_id, plan_id, value });
    }
    for (const plan_id of Object.keys(stored.scores))
      if (!Object.hasOwn(results.scores, plan_id)) unscored.push({ profile_id, plan_id });
  }
  const leave = sql`DELETE FROM memberships m USING ${recordsOf("memberships", left)} r
    WHERE m.profile_id = r.profile_id AND m.segment_id = r.segment_id`;
  const unscore = sql`DELETE FROM scores c USING ${recordsOf("scores", unscored)} r
    WHERE c.profile_id = r.profile_id AND c.plan_id = r.plan_id`;
  return [
    ...insertRows("memberships", joined, "ON CONFLICT DO NOTHING"),
    ...insertRows("scores", scored, "ON CONFLICT (profile_id, plan_id) DO UPDATE SET value = excluded.value"),
    ...(left.length > 0 ? [leave] : []),
    ...(unscored.length > 0 ? [unscore] : []),
  ];
}

function personaStatements(drafts: Draft[]): Sql[] {
  const changed = drafts
    .flatMap((draft) => [...draft.personas.values()])
    .filter(({ profile, original }) => profile !== original);
  return changed.map(
    ({ id, profile }) =>
      sql`UPDATE personas SET body = ${JSON.stringify({ ...profile, itemType: "persona" })}::jsonb WHERE id = ${id}`,
  );
}

/** Statements that can run in any order, or as one. */
export function recordStatements(drafts: Draft[]): Sql[] {
  const rows = (of: (draft: Draft, at: string) => object[]) => {
    const all: object[] = [];
    for (const draft of drafts) for (const row of of(draft, timeOf(draft))) all.push(row);
    return all;
  };
  const people = drafts.flatMap((draft) => [...draft.people.values()].map((person) => ({ person, at: timeOf(draft) })));
  return [
    ...insertRows(
      "events",
      rows(({ events }) => events.map(eventRow)),
    ),
    ...resultStatements(people),
    ...personaStatements(drafts),
    ...insertRows(
      "membership_changes",
      rows(({ membershipChanges }, at) =>
        membershipChanges.map(({ profileId, segmentId, joined }) => ({
          profile_id: profileId,
          segment_id: segmentId,
          joined,
          at,
        })),
      ),
    ),
    ...insertRows(
      "consent_changes",
      people.flatMap(({ person, at }) =>
        person.consentChanges.map(([key, consent]) => ({ profile_id: person.id, key, consent, at })),
      ),
    ),
    ...insertRows(
      "rule_firings",
      rows(({ firings }, at) =>
        firings.map(({ profileId, ruleId, key }) => ({ profile_id: profileId, rule_id: ruleId, key, at })),
      ),
      "ON CONFLICT (profile_id, rule_id, key) DO UPDATE SET at = excluded.at",
    ),
    ...insertRows(
      "rule_runs",
      rows(({ runs }, at) =>
        runs.map((run) => ({
          profile_id: run.profileId ?? ANONYMOUS,
          rule_id: run.ruleId,
          event_id: run.eventId,
          event_type: run.eventType,
          at,
          changes: run.changes,
          failures:
            run.failures.length > 0
              ? run.failures.map((each) => ({ ...each, message: clipped(each.message, MAX_EXCERPT_LENGTH) }))
              : null,
        })),
      ),
    ),
    ...insertRows(
      "deliveries",
      rows(({ deliveries }, at) =>
        deliveries.map(({ id, profileId, ruleId, eventId, message }) => ({
          profile_id: profileId ?? ANONYMOUS,
          id,
          rule_id: ruleId,
          event_id: eventId,
          channel: message.channel,
          message,
          created_at: at,
          next_attempt_at: at,
        })),
      ),
    ),
    ...insertRows(
      "refused_events",
      rows(({ refusals }, at) =>
        refusals.map(({ profileId, event, reason }) => {
          const type = own(event, "eventType");
          return {
            at,
            profile_id: profileId,
            event_type: typeof type === "string" ? clipped(type, 255) : null,
            reason: clipped(reason, MAX_EXCERPT_LENGTH),
            excerpt: clipped(JSON.stringify(event), MAX_EXCERPT_LENGTH),
          };
        }),
      ),
    ),
    ...insertRows(
      "watched_profiles",
      rows(({ watched }) => [...watched].map(([id, until]) => ({ profile_id: id, until: new Date(until) }))),
      "ON CONFLICT (profile_id) DO UPDATE SET until = excluded.until",
    ),
  ];
}
