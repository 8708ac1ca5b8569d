import type { InferResponseType } from "hono/client";
import type { profileApi } from "../queries";

type TimelinePage = InferResponseType<typeof profileApi.timeline.$get>;
export type Entry = TimelinePage["entries"][number];
export type EventEntry = Extract<Entry, { kind: "event" }>;
type Session = TimelinePage["sessions"][number];

export interface Group {
  key: string;
  day: string;
  session?: Session;
  /** A row is one entry, or a run of like events. */
  rows: [Entry, ...Entry[]][];
}

/** A join or a rule's change is stamped a moment after the event that caused it. */
const AFTERMATH_MS = 2000;

function sessionOf(entry: Entry, sessions: Session[]): Session | undefined {
  if (entry.kind === "event") return sessions.find((session) => session.itemId === entry.event.sessionId);
  return sessions.find(({ timeStamp, duration }) => {
    const elapsed = Date.parse(entry.at) - Date.parse(timeStamp);
    return elapsed >= 0 && elapsed <= duration + AFTERMATH_MS;
  });
}

/** Nothing came of it, so it can be folded away. */
const isPlain = (entry: Entry): entry is EventEntry =>
  entry.kind === "event" && entry.runs.length === 0 && entry.event.eventType !== "goal";

const areAlike = (a: Entry, b: Entry) => isPlain(a) && isPlain(b) && a.event.eventType === b.event.eventType;

/** The consent it changed has an entry of its own, which says more. */
const repeatsConsent = (entry: Entry, entries: Entry[]) =>
  isPlain(entry) &&
  entry.event.eventType === "modifyConsent" &&
  entries.some(
    (other) => other.kind === "consent" && Math.abs(Date.parse(other.at) - Date.parse(entry.at)) < AFTERMATH_MS,
  );

/** Entries, newest first, under the session they fell in; those outside any session, under their day. */
export function groupEntries(entries: Entry[], sessions: Session[], dayOf: (at: string) => string): Group[] {
  const groups: Group[] = [];
  for (const entry of entries) {
    if (repeatsConsent(entry, entries)) continue;
    const [session, day] = [sessionOf(entry, sessions), dayOf(entry.at)];
    const group = groups.at(-1);
    const row = group?.rows.at(-1);
    if (!group || group.session?.itemId !== session?.itemId || group.day !== day)
      groups.push({ key: entry.key, day, session, rows: [[entry]] });
    else if (row && areAlike(row[0], entry)) row.push(entry);
    else group.rows.push([entry]);
    // Keyed by the oldest entry, a group stays the same one while new entries arrive.
    const current = groups.at(-1);
    if (current) current.key = entry.key;
  }
  return groups;
}
