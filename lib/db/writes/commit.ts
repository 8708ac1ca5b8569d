import sql, { join, raw } from "sql-template-tag";
import type { Draft } from "@/lib/engine/draft";
import type { Connections, Queryable } from "../database";
import { passFence } from "../fence";
import { checkNamesAreFree, claimMergeKeys, claimProfiles, claimSessions } from "./claim";
import { changeIdentities } from "./identity";
import { recordStatements } from "./records";

export type Commit =
  | { outcome: "committed" }
  /** Nothing was stored. These drafts read something that has changed since; the others can be committed as they are. */
  | { outcome: "conflict"; losers: Draft[] }
  /** Nothing was stored, as the drafts were prepared in an earlier epoch. */
  | { outcome: "stale" };

class Rollback extends Error {
  constructor(readonly commit: Commit) {
    super(commit.outcome);
  }
}

function expectNoLosers(...ofEachClaim: Draft[][]): void {
  const losers = ofEachClaim.flat();
  if (losers.length > 0) throw new Rollback({ outcome: "conflict", losers });
}

/** The fence is passed first, and merge keys are locked before any row. The rest is sent without waiting in between. */
async function claimAll(transaction: Queryable, drafts: Draft[], epoch: number): Promise<void> {
  const [current, keyLosers] = await Promise.all([passFence(transaction), claimMergeKeys(transaction, drafts)]);
  if (current !== epoch) throw new Rollback({ outcome: "stale" });
  expectNoLosers(keyLosers);
  const claims = [claimProfiles, checkNamesAreFree, claimSessions];
  expectNoLosers(...(await Promise.all(claims.map((claim) => claim(transaction, drafts)))));
}

/** Stores the drafts in one transaction. No two of them may concern the same person or session. */
export async function commitDrafts(connections: Connections, drafts: Draft[], epoch: number): Promise<Commit> {
  try {
    await connections.transaction(async (transaction) => {
      await claimAll(transaction, drafts, epoch);
      const records = recordStatements(drafts).map((statement, index) => sql`${raw(`part${index}`)} AS (${statement})`);
      if (records.length > 0) await transaction.query(sql`WITH ${join(records)} SELECT`);
      await changeIdentities(transaction, drafts);
    });
    return { outcome: "committed" };
  } catch (error) {
    if (error instanceof Rollback) return error.commit;
    throw error;
  }
}
