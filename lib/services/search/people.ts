import { evaluate } from "@/lib/conditions/evaluate";
import { readHistory, readProfile, readSession } from "@/lib/db/people/read";
import type { Segment } from "@/lib/model/definitions";
import type { Portrait } from "../portrait";

export const findProfile = ({ db }: Portrait, id: string) => readProfile(db, id);
export const findSession = ({ db }: Portrait, id: string) => readSession(db, id);

/** The profile id that an alias leads to. Any other id is its own answer: a deleted profile's sessions still carry it. */
export const ownerOf = async (portrait: Portrait, id: string) => (await findProfile(portrait, id))?.itemId ?? id;

/** The segments whose conditions hold for a person at this moment. None for an unknown person. */
export async function currentSegments(portrait: Portrait, profileId: string): Promise<Segment[]> {
  const [catalog, profile] = await Promise.all([portrait.catalog.latest(), readProfile(portrait.db, profileId)]);
  if (!profile) return [];
  const moment = { now: portrait.clock.now(), timeZone: catalog.timeZone };
  const segments = catalog.classifiers.all.filter((classifier) => classifier.kind === "segment");
  const nodes = segments.flatMap((segment) => segment.history);
  const history = await readHistory(portrait.db, profile.itemId, nodes, moment);
  return segments
    .filter(({ condition }) => evaluate(condition, { profile, history }, moment))
    .flatMap(({ id }) => catalog.get("segment", id) ?? []);
}
