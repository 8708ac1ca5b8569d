import type { Properties } from "@/lib/model/json";
import type { Draft, SessionDraft } from "./draft";
import type { Person } from "./person";

/** What actions may know of the HTTP request that brought an event. */
export interface RequestFacts {
  header(name: string): string | undefined;
  parameter(name: string): string | undefined;
  /** Session properties for the caller's address, where a database of locations knows it. */
  location(): Properties | undefined;
}

/** One request's way through the engine. A merge changes `person` on the way. */
export interface Visit {
  draft: Draft;
  person: Person;
  session?: SessionDraft;
  /** The time of its events, which a trusted caller may set apart from the draft's clock. */
  time: number;
  request?: RequestFacts;
}
