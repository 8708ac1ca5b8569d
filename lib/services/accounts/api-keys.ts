import { randomUUID } from "node:crypto";
import { z } from "zod";
import { NotFoundError } from "@/lib/model/errors";
import type { Portrait } from "../portrait";
import { type Actor, ROLES, toActor } from "./permissions";
import { isSameSecret, randomToken, sha256 } from "./secrets";

export const newApiKeySchema = z.object({
  name: z.string().trim().min(1, "Give the key a name").max(100),
  role: z.enum([...ROLES, "peer"]),
});
export type KeyRole = z.output<typeof newApiKeySchema>["role"];

const KEY_START = "portrait_";
const SHOWN_LENGTH = KEY_START.length + 4;
const LAST_USED_PRECISION_MS = 60_000;

/** The answer is the only place where the key itself ever appears. */
export async function createApiKey({ db, clock }: Portrait, input: z.output<typeof newApiKeySchema>) {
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
  return { ...stored, key };
}

export const listApiKeys = ({ db }: Portrait) =>
  db.prisma.apiKey.findMany({ omit: { hash: true }, orderBy: [{ createdAt: "desc" }, { name: "asc" }] });

export async function revokeApiKey({ db }: Portrait, id: string): Promise<void> {
  const { count } = await db.prisma.apiKey.deleteMany({ where: { id } });
  if (count === 0) throw new NotFoundError(`There is no key ${id}`);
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

/** Whether the value of `X-Unomi-Peer` is the configured key or one made in the app. */
export async function isPeerKey(portrait: Portrait, key: string | undefined): Promise<boolean> {
  if (!key) return false;
  const { peerKey } = portrait.settings;
  if (peerKey && isSameSecret(key, peerKey)) return true;
  return (await findAndTouch(portrait, key))?.role === "peer";
}
