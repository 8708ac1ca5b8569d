import type { Tally } from "@/lib/conditions/tally";
import type { HistoryNode } from "@/lib/conditions/tree";
import type { Persona, Profile } from "@/lib/model/profile";
import type { MergeRecord } from "@/lib/model/records";
import type { Session } from "@/lib/model/session";

// The engine does no I/O. When it needs to know something it yields a question and is resumed with the answer, so its
// caller can answer the questions of many visitors in one query, or answer from memory for a rehearsal.

export interface Questions {
  /** An alias leads to its profile. */
  profile: { asks: { id: string }; answer: Profile | undefined };
  persona: { asks: { id: string }; answer: Persona | undefined };
  session: { asks: { id: string }; answer: Session | undefined };
  /** For each node, the tallies of the stored history of each profile id. */
  tallies: { asks: { nodes: HistoryNode[]; profileIds: string[]; exceptSessions: string[] }; answer: Tally[][] };
  /** When a limited rule last ran. */
  firing: { asks: { profileId: string; ruleId: string; key: string }; answer: number | undefined };
  isEventStored: { asks: { id: string }; answer: boolean };
  /** The ids of the profiles that have a merge key. */
  holders: { asks: { key: string }; answer: string[] };
  /** A merge into this profile that has not been undone. */
  merge: { asks: { profileId: string; id: string }; answer: MergeRecord | undefined };
  /** A plugin's own I/O. When a request is run again, its nth question with a key gets the answer it got before. */
  outside: { asks: { key: string; work(signal: AbortSignal): Promise<unknown> }; answer: OutsideResult };
}

export type OutsideResult = { value: unknown } | { error: string };

export type QuestionKind = keyof Questions;
export type Asked<Kind extends QuestionKind> = Questions[Kind]["asks"];
export type Answer<Kind extends QuestionKind> = Questions[Kind]["answer"];
export type Question = { [Kind in QuestionKind]: { kind: Kind; asks: Asked<Kind> } }[QuestionKind];

/** A piece of the engine's work. Run it with `yield*`. */
export type Step<Result = void> = Generator<Question, Result, unknown>;

export function* ask<Kind extends QuestionKind>(kind: Kind, asks: Asked<Kind>): Step<Answer<Kind>> {
  // A generator has one type for all it yields and one for all it receives; `Questions` is what pairs them.
  return (yield { kind, asks } as Question) as Answer<Kind>;
}
