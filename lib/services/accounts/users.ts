import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { Prisma, User } from "@/lib/db/generated/client";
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

export const emailSchema = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s\p{Cc}@<>()",;:]+@[\p{L}\p{N}.-]+$/u, "Expected an address such as ada@example.com");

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

export const hashPassword = async (password: string) => (await hashing()).hashPassword(password);

/** better-auth wants an address for every user. Nothing can be sent to this one. */
export const noEmail = (id: string) => `${id}@users.invalid`;
export const emailOf = ({ id, email }: User) => (email === noEmail(id) ? undefined : email);

export const isSetupNeeded = async ({ db }: Portrait) => (await db.prisma.user.count()) === 0;

interface UserFields {
  id: string;
  username: string;
  passwordHash: string;
  role: string;
  email?: string;
}

/** False when the id, the name or the address is taken. */
export async function insertUser(transaction: Prisma.TransactionClient, fields: UserFields): Promise<boolean> {
  const { id, username, passwordHash: password, role, email = noEmail(id) } = fields;
  const { count } = await transaction.user.createMany({
    data: { id, username: username.toLowerCase(), name: username, email, role },
    skipDuplicates: true,
  });
  if (count === 0) return false;
  await transaction.credential.create({
    data: { id: randomUUID(), userId: id, accountId: id, providerId: PASSWORD_PROVIDER, password },
  });
  await transaction.secret.deleteMany({ where: { name: "setup" } });
  return true;
}

/** Does nothing and returns false when there already is an account. */
export async function createFirstAdministrator(
  portrait: Portrait,
  { username, password }: Credentials,
): Promise<boolean> {
  if (!(await isSetupNeeded(portrait))) return false;
  const fields = { id: FIRST_USER_ID, username, passwordHash: await hashPassword(password), role: "administrator" };
  return portrait.db.prisma.$transaction((prisma) => insertUser(prisma, fields));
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
  const { verifyPassword } = await hashing();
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
