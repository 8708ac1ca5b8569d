import type { Profile } from "./profile";

// What the engine writes down about its own work, so that the app can say why.

/** One value that a rule changed. `from` is absent for a new value, `to` for a deleted one. */
export interface Change {
  on: "profile" | "session";
  path: string;
  from?: unknown;
  to?: unknown;
}

export interface ActionFailure {
  /** The action's position in its rule. */
  index: number;
  type: string;
  message: string;
}

/** Why two profiles were merged. */
export type MergeCause = { ruleId: string; property: string } | { author: string };

/** The `record` of a merge: all that undoing it needs, besides the ids of the rows that moved. */
export interface MergeRecord {
  cause: MergeCause;
  absorbed: Profile;
  masterBefore: Profile;
  masterAfter: Profile;
}
