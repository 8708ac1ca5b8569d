import type { Place } from "@/lib/conditions/condition-type";
import { type Explanation, explain, historyNeededFor, resolveRows } from "@/lib/conditions/explain";
import { fold } from "@/lib/conditions/fold";
import { readHistory, readProfile } from "@/lib/db/people/read";
import { findPeople } from "@/lib/db/segments/candidates";
import { NotFoundError } from "@/lib/model/errors";
import { listPersonas, personaWithSessions } from "../personas/personas";
import { standingOf } from "../personas/play";
import type { Portrait } from "../portrait";
import { declaredVocabulary } from "../vocabulary/declared";

export type Someone = { profileId: string } | { personaId: string };

const PLACE: Place = "segment";

/** Why a condition holds for someone or not. Faulty rows are left out; with no others there is no explanation. */
export async function explainCondition(
  portrait: Portrait,
  condition: unknown,
  someone: Someone,
): Promise<{ explanation?: Explanation }> {
  const catalog = await portrait.catalog.latest();
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const { root } = resolveRows(condition, PLACE, catalog.conditionTypes);
  if (!root) return {};

  async function readSubject(nodes: ReturnType<typeof historyNeededFor>) {
    if ("personaId" in someone) {
      const found = await personaWithSessions(portrait, someone.personaId);
      if (!found) throw new NotFoundError(`There is no persona "${someone.personaId}"`);
      const sessions = found.sessions.map((session) => ({ ...session, itemType: "session" as const }));
      return { profile: { ...found.persona, ...(await standingOf(portrait, found)) }, history: { sessions } };
    }
    const profile = await readProfile(portrait.db, someone.profileId);
    if (!profile) throw new NotFoundError(`There is no profile "${someone.profileId}"`);
    return { profile, history: await readHistory(portrait.db.bounded(), profile.itemId, nodes, moment) };
  }

  const subject = await readSubject(historyNeededFor(root));
  return { explanation: explain(root, { subject, moment, vocabulary: declaredVocabulary(catalog) }) };
}

const MAX_CANDIDATES = 6;

/** The people and personas that a name, an email address or an id may mean. */
export async function findCandidates(portrait: Portrait, search: string, signal?: AbortSignal) {
  const [people, personas] = await Promise.all([
    findPeople(portrait.db.bounded({ signal }), search.trim(), MAX_CANDIDATES),
    listPersonas(portrait),
  ]);
  const words = fold(search).split(/\s+/);
  const matching = personas.filter(({ itemId, properties: { firstName, lastName, email } }) => {
    const text = fold(["persona", itemId, firstName, lastName, email].join(" "));
    return words.every((word) => text.includes(word));
  });
  return {
    people: [
      ...people.map((person) => ({ ...person, isPersona: false })),
      ...matching.slice(0, MAX_CANDIDATES).map(({ itemId, properties }) => ({ itemId, properties, isPersona: true })),
    ],
  };
}
