import type { Catalog } from "@/lib/engine/catalog/catalog";
import type { Draft } from "@/lib/engine/draft";
import type { OutsideResult, Step } from "@/lib/engine/questions";

/** A change to people. It may be run several times before one run is committed, so it must change only its draft. */
export type Work<Result> = (draft: Draft, catalog: Catalog) => Step<Result>;

export const profileKey = (id: string) => `profile:${id}`;
export const sessionKey = (id: string) => `session:${id}`;

export interface Task {
  /** Whom it is known to concern. Tasks that share a key run in the order in which they came. */
  keys: Set<string>;
  work: Work<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  conflicts: number;
  /** Its batch could not be stored, so it is tried by itself to find out whose fault that was. */
  alone: boolean;
  /** What its plugins' own I/O gave. */
  outside: Map<string, OutsideResult>;
  /** Set while it waits for that I/O or after a conflict. Later tasks with one of its keys wait too. */
  paused: boolean;
}

/** Whom a draft turned out to concern. */
export const keysOf = (draft: Draft): string[] => [
  ...[...draft.people.keys()].map(profileKey),
  ...[...draft.sessions.keys()].map(sessionKey),
  ...[...draft.personas.keys()].map((id) => `persona:${id}`),
  ...[...draft.holders.keys()].map((key) => `merge:${key}`),
];
