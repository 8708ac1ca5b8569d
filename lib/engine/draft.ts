import type { Moment } from "@/lib/conditions/date-math";
import type { Message } from "@/lib/model/delivery";
import type { Event } from "@/lib/model/event";
import { extend } from "@/lib/model/json";
import type { Profile } from "@/lib/model/profile";
import type { ActionFailure, Change, MergeRecord } from "@/lib/model/records";
import type { Session } from "@/lib/model/session";
import { type Origin, Person } from "./person";
import { ask, type Step } from "./questions";

export interface SessionDraft {
  session: Session;
  stored?: Session;
  /** Whom it is written under. After a merge that is still the absorbed id, as the merge then moves all their rows. */
  ownerId?: string;
}

export interface RuleRun {
  profileId?: string;
  ruleId: string;
  eventId: string;
  eventType: string;
  changes: Change[];
  failures: ActionFailure[];
}

export interface RuleFigures {
  executions: number;
  failures: number;
  conditionsTime: number;
  actionsTime: number;
}

/** Changes to who is who. They are applied in order, after everything else. */
export type IdentityChange =
  | { kind: "merge"; id: string; masterId: string; record: MergeRecord }
  | { kind: "unmerge"; id: string; masterId: string; absorbedId: string }
  | { kind: "addAlias"; alias: string; profileId: string; clientId: string }
  | { kind: "removeAlias"; alias: string; profileId: string; clientId: string };

/** The work cannot follow what the draft already holds. */
export class NeedsOwnDraft extends Error {}

/** What the engine would otherwise have to get from the outside world. */
export interface Instruments {
  /** Ids that sort by the time they were made. */
  newId(): string;
  /** Knowing a profile id is enough to read the profile, so these are wholly random. */
  newProfileId(): string;
  /** Milliseconds from any start, for rule statistics. */
  stopwatch(): number;
  /** In [0, 1). */
  random(): number;
}

/**
 * All that some requests read and would change. The engine only ever changes a draft: committing it makes the changes
 * real, and dropping it makes a rehearsal.
 */
export class Draft {
  /** By profile id. */
  readonly people = new Map<string, Person>();
  readonly personas = new Map<string, Person>();
  readonly sessions = new Map<string, SessionDraft>();
  readonly events: Event[] = [];
  readonly membershipChanges: { profileId: string; segmentId: string; joined: boolean }[] = [];
  readonly firings: { profileId: string; ruleId: string; key: string }[] = [];
  readonly runs: RuleRun[] = [];
  readonly deliveries: { id: string; profileId?: string; ruleId: string; eventId: string; message: Message }[] = [];
  readonly refusals: { profileId?: string; event: unknown; reason: string }[] = [];
  readonly identityChanges: IdentityChange[] = [];
  /** Who was found to hold each merge key. The commit checks that it is still so. */
  readonly holders = new Map<string, string[]>();
  readonly figures = new Map<string, RuleFigures>();
  /** Until when each of these people is to be watched by the clock's tick. */
  readonly watched = new Map<string, number>();

  constructor(
    readonly moment: Moment,
    readonly instruments: Instruments,
  ) {}

  get hasChanges(): boolean {
    return (
      [this.events, this.firings, this.runs, this.deliveries, this.refusals].some((records) => records.length > 0) ||
      [...this.people.values()].some((person) => person.mustBeWritten) ||
      [...this.personas.values()].some(({ profile, original }) => profile !== original) ||
      [...this.sessions.values()].some(({ session, stored }) => session !== stored)
    );
  }

  /** The person behind a profile id or an alias. */
  *findPerson(id: string): Step<Person | undefined> {
    let person = this.people.get(id);
    if (!person) {
      const profile = yield* ask("profile", { id });
      person = profile && (this.people.get(profile.itemId) ?? this.addPerson(profile, "stored"));
    }
    while (person?.absorbedInto) person = person.absorbedInto;
    return person?.deleted ? undefined : person;
  }

  addPerson(profile: Profile, origin: Origin): Person {
    // What the draft holds under this id has been deleted in it, and must be committed before the id is used again.
    if (this.people.has(profile.itemId)) throw new NeedsOwnDraft();
    const person = new Person(profile, origin);
    this.people.set(person.id, person);
    return person;
  }

  *findPersona(id: string): Step<Person | undefined> {
    const persona = this.personas.has(id) ? undefined : yield* ask("persona", { id });
    if (persona) this.personas.set(id, new Person({ ...persona, itemType: "profile" }, "standIn"));
    return this.personas.get(id);
  }

  *findSession(id: string): Step<SessionDraft | undefined> {
    const known = this.sessions.get(id);
    if (known) return known;
    const stored = yield* ask("session", { id });
    if (!stored) return undefined;
    const found = { session: stored, stored, ownerId: stored.profileId ?? undefined };
    this.sessions.set(id, found);
    // Tallies of stored sessions leave out those at hand, which are now one more.
    for (const person of this.people.values()) person.tallies.clear();
    return found;
  }

  /** Starts a session, or replaces the one that `findSession` found under its id. */
  putSession(session: Session): SessionDraft {
    const entry = this.sessions.get(session.itemId) ?? { session };
    entry.session = extend(session, { version: entry.stored?.version });
    entry.ownerId = session.profileId ?? undefined;
    this.sessions.set(session.itemId, entry);
    return entry;
  }

  sessionsOf({ id, historyIds }: Person): SessionDraft[] {
    const isTheirs = (ownerId?: string | null) => ownerId === id || historyIds.includes(ownerId ?? "");
    return [...this.sessions.values()].filter(({ session }) => isTheirs(session.profileId));
  }

  figuresOf(ruleId: string): RuleFigures {
    const figures = this.figures.get(ruleId) ?? { executions: 0, failures: 0, conditionsTime: 0, actionsTime: 0 };
    this.figures.set(ruleId, figures);
    return figures;
  }
}
