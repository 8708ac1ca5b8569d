import { randomUUID } from "node:crypto";
import { z } from "zod";
import { ConflictError, InputError } from "@/lib/model/errors";
import type { Portrait } from "../portrait";
import { type Actor, toActor } from "./permissions";
import { isSameSecret, sharedSecret } from "./secrets";

export const MAX_USERNAME_LENGTH = 100;
export const MAX_PASSWORD_LENGTH = 200;

export const usernameSchema = z
  .string()
  .trim()
  .min(1, "Choose a user name")
  .max(MAX_USERNAME_LENGTH, `Use at most ${MAX_USERNAME_LENGTH} characters`)
  .regex(/^[\p{L}\p{N}._@+-]*$/u, "Use only letters, digits and . _ @ + -");

export const passwordSchema = z
  .string()
  .min(8, "Use at least 8 characters")
  .max(MAX_PASSWORD_LENGTH, `Use at most ${MAX_PASSWORD_LENGTH} characters`);

export const setupSchema = z.object({ token: z.string(), username: usernameSchema, password: passwordSchema });

export interface Credentials {
  username: string;
  password: string;
}

/** A fixed id lets the primary key decide between two set-ups that race. */
const FIRST_USER_ID = "first";
const PASSWORD_PROVIDER = "credential";

// better-auth is slow to load, and a process that only tracks never needs it.
const hashing = () => import("better-auth/crypto");

export const isSetupNeeded = async ({ db }: Portrait) => (await db.prisma.user.count()) === 0;

/** Does nothing and returns false when there already is an account. */
export async function createFirstAdministrator(portrait: Portrait, credentials: Credentials): Promise<boolean> {
  if (!(await isSetupNeeded(portrait))) return false;
  const password = await (await hashing()).hashPassword(credentials.password);
  const id = FIRST_USER_ID;
  return portrait.db.prisma.$transaction(async (prisma) => {
    const { count } = await prisma.user.createMany({
      data: {
        id,
        username: credentials.username.toLowerCase(),
        name: credentials.username,
        // better-auth wants an address for every user. Nothing can be sent to this one.
        email: `${id}@users.invalid`,
        role: "administrator",
      },
      skipDuplicates: true,
    });
    if (count === 0) return false;
    await prisma.credential.create({
      data: { id: randomUUID(), userId: id, accountId: id, providerId: PASSWORD_PROVIDER, password },
    });
    await prisma.secret.deleteMany({ where: { name: "setup" } });
    return true;
  });
}

/** The token of the set-up link, for as long as there is no account. */
export async function setupToken(portrait: Portrait): Promise<string | undefined> {
  return (await isSetupNeeded(portrait)) ? sharedSecret(portrait, "setup") : undefined;
}

export async function completeSetup(portrait: Portrait, { token, ...credentials }: z.output<typeof setupSchema>) {
  const expected = await setupToken(portrait);
  if (expected && !isSameSecret(token, expected)) {
    throw InputError.at(["token"], "This is not the set-up link. Open the one that Portrait printed when it started.");
  }
  if (!expected || !(await createFirstAdministrator(portrait, credentials))) {
    throw new ConflictError("Portrait is already set up. Sign in instead.");
  }
}

export async function checkPassword({ db }: Portrait, { username, password }: Credentials): Promise<Actor | undefined> {
  const { hashPassword, verifyPassword } = await hashing();
  const credential = usernameSchema.safeParse(username).success
    ? await db.prisma.credential.findFirst({
        where: { providerId: PASSWORD_PROVIDER, user: { username: username.toLowerCase() } },
        include: { user: true },
      })
    : undefined;
  if (!credential?.password) {
    // Takes as long as a wrong password, so that the time does not tell which names exist.
    await hashPassword(password);
    return undefined;
  }
  return (await verifyPassword({ hash: credential.password, password })) ? toActor(credential.user) : undefined;
}
