import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { Portrait } from "../portrait";

export const randomToken = () => randomBytes(32).toString("base64url");

export const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

/** Compares in constant time. */
export const isSameSecret = (given: string, expected: string) =>
  timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)));

/** A secret that is generated on first use and kept in the database, so that every process has the same one. */
export async function sharedSecret({ db }: Portrait, name: "cookies" | "setup" | "webhooks"): Promise<string> {
  const stored = await db.prisma.secret.findUnique({ where: { name } });
  if (stored) return stored.value;
  await db.prisma.secret.createMany({ data: { name, value: randomToken() }, skipDuplicates: true });
  return (await db.prisma.secret.findUniqueOrThrow({ where: { name } })).value;
}
