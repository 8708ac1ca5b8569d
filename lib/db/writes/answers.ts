import sql from "sql-template-tag";
import type { Moment } from "@/lib/conditions/date-math";
import { EMPTY_TALLY } from "@/lib/conditions/tally";
import type { HistoryNode } from "@/lib/conditions/tree";
import type { Answer, Asked, Question, QuestionKind } from "@/lib/engine/questions";
import type { Persona } from "@/lib/model/profile";
import type { MergeRecord } from "@/lib/model/records";
import type { Queryable } from "../database";
import { readHolders, readProfiles, readSessions, readTallies } from "../people/read";
import { recordsOf } from "./insert";

type StoreKind = Exclude<QuestionKind, "outside">;
export type StoreQuestion = Exclude<Question, { kind: "outside" }>;
type Answerer<Kind extends StoreKind> = (
  db: Queryable,
  asked: Asked<Kind>[],
  moment: Moment,
) => Promise<Answer<Kind>[]>;

const idsOf = (asked: { id: string }[]) => [...new Set(asked.map(({ id }) => id))];

const meanings = new WeakMap<HistoryNode, string>();

/** The same for equal nodes, as several segments and plans often have. */
function meaningOf(node: HistoryNode): string {
  const meaning = meanings.get(node) ?? JSON.stringify(node);
  meanings.set(node, meaning);
  return meaning;
}

/** A statement for each node, so that its text stays the same from batch to batch and is planned once. */
const tallies: Answerer<"tallies"> = async (db, asked, moment) => {
  const wanted = new Map<string, { node: HistoryNode; people: Set<string> }>();
  for (const { nodes, profileIds } of asked) {
    for (const node of nodes) {
      const entry = wanted.get(meaningOf(node)) ?? { node, people: new Set() };
      wanted.set(meaningOf(node), entry);
      for (const id of profileIds) entry.people.add(id);
    }
  }
  const exceptSessions = asked.flatMap((each) => each.exceptSessions);
  const reads = [...wanted].map(async ([meaning, { node, people }]) => {
    const [found] = await readTallies(db, [{ node, profileIds: [...people], exceptSessions }], moment);
    return [meaning, found] as const;
  });
  const byMeaning = new Map(await Promise.all(reads));
  return asked.map(({ nodes, profileIds }) =>
    nodes.map((node) => profileIds.map((id) => byMeaning.get(meaningOf(node))?.get(id) ?? EMPTY_TALLY)),
  );
};

const ANSWERERS: { [Kind in StoreKind]: Answerer<Kind> } = {
  tallies,
  async profile(db, asked) {
    const profiles = await readProfiles(db, idsOf(asked));
    return asked.map(({ id }) => profiles.get(id));
  },
  async session(db, asked) {
    const sessions = await readSessions(db, idsOf(asked));
    return asked.map(({ id }) => sessions.get(id));
  },
  async persona(db, asked) {
    const rows = await db.query<{ id: string; body: Persona }>(
      sql`SELECT id, body FROM personas WHERE id = ANY (${idsOf(asked)})`,
    );
    return asked.map(({ id }) => rows.find((row) => row.id === id)?.body);
  },
  async firing(db, asked) {
    const wanted = asked.map(({ profileId, ruleId, key }) => ({ profile_id: profileId, rule_id: ruleId, key }));
    const rows = await db.query<{ at: Date | null }>(sql`
      SELECT f.at FROM ${recordsOf("rule_firings", wanted)} WITH ORDINALITY r
      LEFT JOIN rule_firings f USING (profile_id, rule_id, key) ORDER BY r.ordinality`);
    return rows.map(({ at }) => at?.getTime());
  },
  async isEventStored(db, asked) {
    const rows = await db.query<{ id: string }>(sql`SELECT id FROM events WHERE id = ANY (${idsOf(asked)})`);
    return asked.map(({ id }) => rows.some((row) => row.id === id));
  },
  async holders(db, asked) {
    const holders = await readHolders(
      db,
      asked.map(({ key }) => key),
    );
    return asked.map(({ key }) => holders.get(key) ?? []);
  },
  merge: (db, asked) =>
    Promise.all(
      asked.map(async ({ profileId, id }) => {
        const [row] = await db.query<{ record: MergeRecord }>(
          sql`SELECT record FROM merges WHERE profile_id = ${profileId} AND id = ${id} AND undone_at IS NULL`,
        );
        return row?.record;
      }),
    ),
};

/** Answers the engine's questions from the store, with one query for each kind. */
export async function answerAll(db: Queryable, questions: StoreQuestion[], moment: Moment): Promise<unknown[]> {
  const answers = new Map<StoreQuestion, unknown>();
  const answerKind = async (kind: StoreKind) => {
    const ofKind = questions.filter((question) => question.kind === kind);
    // They were just filtered by kind.
    const asked = ofKind.map(({ asks }) => asks) as never[];
    const given = await ANSWERERS[kind](db, asked, moment);
    for (const [index, question] of ofKind.entries()) answers.set(question, given[index]);
  };
  await Promise.all([...new Set(questions.map(({ kind }) => kind))].map(answerKind));
  return questions.map((question) => answers.get(question));
}
