// What a batch of rows does to the people it names. The preview shows it, and the run stores it.

import { hash } from "node:crypto";
import type { Moment } from "@/lib/conditions/date-math";
import type { Matches, MatchRule } from "@/lib/db/imports/matches";
import type { Rejection } from "@/lib/db/imports/rejections";
import { withAge } from "@/lib/engine/age";
import type { Event } from "@/lib/model/event";
import { type ImportCounts, type ImportPlan, noCounts } from "@/lib/model/import";
import { formatInstant } from "@/lib/model/instant";
import { blankProfile, type Consent, type Profile } from "@/lib/model/profile";
import { importConsent } from "./consents";
import { type Entry, entryReader, matchesByEmail } from "./entries";
import { type Row, textOf } from "./files/rows";
import { keysOf, setAt } from "./paths";
import { addToList, reasonNotToFit, setValues } from "./profile-changes";
import type { Import } from "./records";
import { Refusal } from "./values/cell-reader";

export interface Batch {
  entries: (Entry & { row: Row })[];
  rejections: Rejection[];
}

export interface Person {
  profile: Profile;
  /** As it is stored; absent for someone new. */
  before?: Profile;
  isChanged: boolean;
  isDeleted?: boolean;
}

export interface Outcome {
  counts: ImportCounts;
  people: Person[];
  /** The rows that would make a profile too large. */
  rejections: Rejection[];
  events: Event[];
  /** Ids from the file for people who were found by a property. */
  aliases: { id: string; profileId: string }[];
  consents: { profileId: string; consent: Consent }[];
}

export const matchRuleOf = (plan: ImportPlan): MatchRule | undefined =>
  plan.match ? { keys: keysOf(plan.match.property)?.slice(1) ?? [], ignoresCase: matchesByEmail(plan) } : undefined;

export const matchValuesOf = (entries: Entry[]) => [...new Set(entries.flatMap(({ matchValue }) => matchValue ?? []))];

/** What every write to a profile keeps up. A new one from an export has brought its own time. */
function stamp(person: Person, moment: Moment): void {
  person.profile = withAge(person.profile, moment);
  const { systemProperties } = person.profile;
  if (person.before || !systemProperties.lastUpdated) systemProperties.lastUpdated = formatInstant(moment.now);
}

const rejectionOf = (row: Row, position: number, reason: string): Rejection => ({
  position,
  line: row.line,
  message: reason.toWellFormed(),
  cells: Array.from(row.cells, textOf),
});

/** Everything about one import that does not change from batch to batch. */
export function prepareImport({ digest, survey, plan }: Import, timeZone: string) {
  const { destinations, read } = entryReader(plan, survey, timeZone, derivedId);

  /** The same file always gives the same ids, so neither a restart nor a second import of it doubles a row. */
  function derivedId(name: string): string {
    const hex = hash("sha1", `${digest}:${survey.layout.sheet ?? ""}:${name}`);
    return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-5${hex.slice(13, 16)}-a${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
  }

  function readBatch(rows: Row[], firstPosition: number): Batch {
    const batch: Batch = { entries: [], rejections: [] };
    for (const [index, row] of rows.entries()) {
      const position = firstPosition + index;
      const entry = read(row, position);
      if (entry instanceof Refusal) batch.rejections.push(rejectionOf(row, position, entry.reason));
      else batch.entries.push(Object.assign(entry, { row }));
    }
    return batch;
  }

  function eventOf({ position, newId, values, eventType, time }: Entry, profileId: string): Event {
    const itemId = derivedId(`event ${position} ${time} ${eventType} ${newId}`);
    const timeStamp = new Date(time).toISOString();
    const event: Event = {
      itemId,
      itemType: "event",
      eventType,
      profileId,
      timeStamp,
      scope: plan.scope,
      properties: {},
    };
    for (const [index, { keys }] of destinations.entries()) {
      if (values[index] !== undefined) setAt(event, keys, values[index]);
    }
    return event;
  }

  /** `stored` holds the profiles by every id in `idsOf` that leads to one. It is left as it is. */
  function workOut(
    { entries, rejections }: Batch,
    matches: Matches,
    stored: Map<string, Profile>,
    now: number,
  ): Outcome {
    const counts = { ...noCounts(), imported: entries.length, rejected: rejections.length };
    const outcome: Outcome = { counts, people: [], rejections: [], events: [], aliases: [], consents: [] };
    const known = new Map<string, Person>();

    function meet(id: string, person: Person): Person {
      known.set(id, person);
      outcome.people.push(person);
      return person;
    }

    function find(id: string | undefined): Person | undefined {
      if (id === undefined) return undefined;
      const before = stored.get(id);
      const person = known.get(before?.itemId ?? id);
      return person || !before
        ? person
        : meet(before.itemId, { profile: structuredClone(before), before, isChanged: false });
    }

    function personFor({ id, matchValue, newId }: Entry): Person | undefined {
      const byId = find(id);
      const matched = byId || matchValue === undefined ? undefined : find(matches.get(matchValue));
      if (matched && id !== undefined) {
        outcome.aliases.push({ id, profileId: matched.profile.itemId });
        known.set(id, matched);
      }
      return byId ?? matched ?? find(newId);
    }

    function update(profile: Profile, entry: Entry): boolean {
      let isChanged = false;
      for (const given of entry.consents) {
        const result = importConsent(profile, given, { now, overwrite: plan.overwrite });
        if (result === "notRevived") counts.consentsNotRevived++;
        if (typeof result !== "object") continue;
        outcome.consents.push({ profileId: profile.itemId, consent: result });
        isChanged = true;
      }
      return setValues(profile, destinations, entry.values) || isChanged;
    }

    function addEvent({ profile, before }: Person, entry: Entry): boolean {
      outcome.events.push(eventOf(entry, profile.itemId));
      if (before || !plan.match || entry.matchValue === undefined) return false;
      setAt(profile, keysOf(plan.match.property) ?? [], entry.matchValue);
      return true;
    }

    for (const entry of entries) {
      const found = personFor(entry);
      if (entry.deletes) {
        counts.unchanged++;
        if (found && !found.before && !found.isDeleted) counts.created--;
        if (found) found.isDeleted = true;
        continue;
      }
      const tooLarge = plan.kind === "profiles" && reasonNotToFit(found?.profile, destinations, entry.values);
      if (tooLarge) {
        outcome.rejections.push(rejectionOf(entry.row, entry.position, tooLarge));
        counts.imported--;
        counts.rejected++;
        continue;
      }
      const person = found ?? meet(entry.newId, { profile: blankProfile(entry.newId), isChanged: true });
      const isEdited = plan.kind === "events" ? addEvent(person, entry) : update(person.profile, entry);
      const isChanged = addToList(person.profile, plan.listId) || isEdited;
      person.isChanged ||= isChanged;
      if (!found) counts.created++;
      else counts[isChanged || plan.kind === "events" ? "updated" : "unchanged"]++;
    }
    for (const person of outcome.people) if (person.isChanged) stamp(person, { now, timeZone });
    return outcome;
  }

  return { destinations, readBatch, workOut };
}

export type PreparedImport = ReturnType<typeof prepareImport>;

/** Every id by which the batch might find someone. */
export const idsOf = ({ entries }: Batch, matches: Matches) => [
  ...new Set([...entries.map(({ newId }) => newId), ...matches.values()]),
];
