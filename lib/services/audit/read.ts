import { z } from "zod";
import { readProfiles } from "@/lib/db/people/read";
import { AUDIT_CATEGORIES } from "@/lib/model/audit";
import { isDefinitionKind } from "@/lib/model/definitions";
import { cursorField, pageOf } from "../browse/cursor";
import type { Portrait } from "../portrait";
import { talliesStored } from "./record";

export const auditQuery = z.object({
  category: z.enum(AUDIT_CATEGORIES).optional(),
  /** Each word must be in the actor, the action, the subject's name or the detail. */
  search: z.string().max(255).default(""),
  after: cursorField(z.int().min(0)),
  limit: z.coerce.number().int().min(1).max(1000).default(50),
});

const SEARCHED = ["actor", "action", "subjectName", "detail"];

function hasWord(word: string) {
  // Prisma hands the text to LIKE as it is.
  const contains = word.replace(/[\\%_]/g, "\\$&");
  return { OR: SEARCHED.map((field) => ({ [field]: { contains, mode: "insensitive" } })) };
}

/** The people as they are now. Whoever has been erased or deleted is not among them. */
async function peopleOf({ db }: Portrait, entryIds: bigint[]) {
  const links = await db.prisma.auditPerson.findMany({ where: { entryId: { in: entryIds } } });
  const profiles = await readProfiles(db, [...new Set(links.map(({ profileId }) => profileId))]);
  return links.flatMap(({ entryId, profileId }) => {
    const profile = profiles.get(profileId);
    return profile ? [{ entryId, person: { itemId: profile.itemId, properties: profile.properties } }] : [];
  });
}

/** The newest first. */
export async function listAudit(portrait: Portrait, { category, search, after, limit }: z.output<typeof auditQuery>) {
  await talliesStored(portrait);
  const found = await portrait.db.prisma.auditEntry.findMany({
    where: { category, id: { lt: after }, AND: search.split(/\s+/).filter(Boolean).slice(0, 10).map(hasWord) },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  const { rows, next } = pageOf(found, limit, ({ id }) => Number(id));
  const [catalog, people] = await Promise.all([
    portrait.catalog.latest(),
    peopleOf(
      portrait,
      rows.map(({ id }) => id),
    ),
  ]);
  const isDeleted = (kind: string, id: string | null) => isDefinitionKind(kind) && !catalog.get(kind, id ?? "");

  const entries = rows.map(({ id, subjectKind: kind, subjectId, subjectName: name, tallyKey: _key, ...entry }) => ({
    id: Number(id),
    ...entry,
    subject: kind === null ? null : { kind, id: subjectId, name, isDeleted: isDeleted(kind, subjectId) },
    people: people.filter(({ entryId }) => entryId === id).map(({ person }) => person),
  }));
  return { entries, next };
}
