import { isDeepStrictEqual } from "node:util";
import sql from "sql-template-tag";
import { evaluate } from "@/lib/conditions/evaluate";
import { EVENT_COLUMNS, PROFILE_COLUMNS, SESSION_COLUMNS, toEvent, toProfile, toSession } from "@/lib/db/people/rows";
import { scoreOf } from "@/lib/engine/classify";

function byPerson(items) {
  const groups = new Map();
  for (const item of items) groups.set(item.profileId, [...(groups.get(item.profileId) ?? []), item]);
  return groups;
}

/** Evaluates everything for everyone from their whole history, and gives those for whom something else is stored. */
export async function outdatedPeople(db, { classifiers, timeZone }, now: number) {
  const moment = { now, timeZone };
  const [profiles, events, sessions] = await Promise.all([
    db.query(sql`SELECT ${PROFILE_COLUMNS} FROM profiles p`).then((rows) => rows.map(toProfile)),
    db.query(sql`SELECT ${EVENT_COLUMNS} FROM events e`).then((rows) => byPerson(rows.map(toEvent))),
    db.query(sql`SELECT ${SESSION_COLUMNS} FROM sessions s`).then((rows) => byPerson(rows.map(toSession))),
  ]);
  const results = ({ segments, scores }) => ({ segments: segments.toSorted(), scores: { ...scores } });
  return profiles.flatMap((found) => {
    const { itemId } = found;
    const profile = { ...found, segments: [], scores: {} };
    const subject = { profile, history: { events: events.get(itemId) ?? [], sessions: sessions.get(itemId) ?? [] } };
    for (const classifier of classifiers.all) {
      if (classifier.kind === "scoring") profile.scores[classifier.id] = scoreOf(classifier, subject, moment);
      else if (evaluate(classifier.condition, subject, moment)) profile.segments.push(classifier.id);
    }
    const [stored, afresh] = [results(found), results(profile)];
    return isDeepStrictEqual(stored, afresh) ? [] : [{ itemId, stored, afresh }];
  });
}
