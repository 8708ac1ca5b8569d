import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { ApiKey } from "@/lib/db/generated/client";
import { NotFoundError } from "@/lib/model/errors";
import { recordAudit } from "../audit/record";
import type { Portrait } from "../portrait";
import { type Actor, ROLES, toActor } from "./permissions";
import { forgetChecks, rememberedChecks } from "./remembered";
import { isSameSecret, randomToken, sha256 } from "./secrets";

export const newApiKeySchema = z.object({
  name: z.string().trim().min(1, "Give the key a name").max(100),
  role: z.enum([...ROLES, "peer"]),
});
export type KeyRole = z.output<typeof newApiKeySchema>["role"];

const KEY_START = "portrait_";
const SHOWN_LENGTH = KEY_START.length + 4;
const LAST_USED_PRECISION_MS = 60_000;

const auditKey = (portrait: Portrait, by: string, action: string, { id, name, role }: Omit<ApiKey, "hash">) =>
  recordAudit(portrait, {
    actor: by,
    category: "access",
    action,
    subject: { kind: "key", id, name },
    detail: `Role ${role}`,
  });

/** The answer is the only place where the key itself ever appears. */
export async function createApiKey(portrait: Portrait, input: z.output<typeof newApiKeySchema>, by = "Portrait") {
  const { db, clock } = portrait;
  const key = KEY_START + randomToken();
  const stored = await db.prisma.apiKey.create({
    data: {
      ...input,
      id: randomUUID(),
      hash: sha256(key),
      prefix: key.slice(0, SHOWN_LENGTH),
      createdAt: new Date(clock.now()),
    },
    omit: { hash: true },
  });
  await auditKey(portrait, by, "Created the key", stored);
  return { ...stored, key };
}

export const listApiKeys = ({ db }: Portrait) =>
  db.prisma.apiKey.findMany({ omit: { hash: true }, orderBy: [{ createdAt: "desc" }, { name: "asc" }] });

export async function revokeApiKey(portrait: Portrait, id: string, by: string): Promise<void> {
  const { prisma } = portrait.db;
  const stored = await prisma.apiKey.findUnique({ where: { id } });
  if (!stored) throw new NotFoundError(`There is no key ${id}`);
  await prisma.$transaction([
    prisma.apiKey.deleteMany({ where: { id } }),
    prisma.accountLink.deleteMany({ where: { issuerId: id } }),
  ]);
  await forgetChecks(portrait);
  await auditKey(portrait, by, "Revoked the key", stored);
}

async function findAndTouch({ db, clock }: Portrait, key: string) {
  if (!key.startsWith(KEY_START)) return undefined;
  const stored = await db.prisma.apiKey.findUnique({ where: { hash: sha256(key) } });
  if (stored && clock.now() - (stored.lastUsedAt?.getTime() ?? 0) > LAST_USED_PRECISION_MS) {
    await db.prisma.apiKey.updateMany({ where: { id: stored.id }, data: { lastUsedAt: new Date(clock.now()) } });
  }
  return stored;
}

export async function actorOfApiKey(portrait: Portrait, key: string): Promise<Actor | undefined> {
  const stored = await findAndTouch(portrait, key);
  return stored ? toActor(stored) : undefined;
}

/** A peer key comes with every tracking request of a back end. */
const remembering = rememberedChecks<boolean>();

/** Whether the value of `X-Unomi-Peer` is the configured key or one made in the app. */
export async function isPeerKey(portrait: Portrait, key: string | undefined): Promise<boolean> {
  if (!key) return false;
  const { peerKey } = portrait.settings;
  if (peerKey && isSameSecret(key, peerKey)) return true;
  const check = async () => (await findAndTouch(portrait, key))?.role === "peer";
  return (await remembering(portrait, key, check)) === true;
}
