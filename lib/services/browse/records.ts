import type { ConsentChange, Merge, RuleRun } from "@/lib/db/generated/client";
import { listOf, own } from "@/lib/model/json";
import type { Consent } from "@/lib/model/profile";
import type { ActionFailure, Change, MergeRecord } from "@/lib/model/records";
import type { Portrait } from "../portrait";

// The engine's records as the app shows them. Only the engine writes these JSON columns, so their shapes are known.
const written = <Shape>(json: unknown) => json as Shape;

export const toRuleRun = ({ id, ruleId, eventId, eventType, changes, failures }: RuleRun) => ({
  id: Number(id),
  ruleId,
  eventId,
  eventType,
  changes: written<Change[]>(changes),
  failures: written<ActionFailure[]>(failures ?? []),
});
export type RuleRunSummary = ReturnType<typeof toRuleRun>;

export async function readRuleRuns({ db }: Portrait, profileId: string, eventIds: string[]) {
  const runs = await db.prisma.ruleRun.findMany({
    where: { profileId, eventId: { in: eventIds } },
    orderBy: { id: "asc" },
  });
  return runs.map(toRuleRun);
}

export function toConsentChange({ id, consent, at }: ConsentChange) {
  const { typeIdentifier, scope, status, revokeDate } = written<Consent>(consent);
  return { id: Number(id), typeIdentifier, scope, status, revokeDate, at };
}

export function toMergeSummary({ id, absorbedId, at, undoneAt, record, moved }: Merge) {
  const { cause, absorbed } = written<Partial<MergeRecord>>(record);
  return {
    id,
    at: at.toISOString(),
    isUndone: undoneAt !== null,
    cause,
    absorbed: { itemId: absorbedId, properties: absorbed?.properties ?? {} },
    eventsMoved: listOf(own(moved, "events")).length,
  };
}
export type MergeSummary = ReturnType<typeof toMergeSummary>;
