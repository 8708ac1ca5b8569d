import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { Prisma, User } from "@/lib/db/generated/client";
import { ConflictError, InputError, NotFoundError, parseInput } from "@/lib/model/errors";
import { recordAudit } from "../audit/record";
import type { Portrait } from "../portrait";
import { ROLES, type Role } from "./permissions";
import { forgetChecks } from "./remembered";
import { emailOf, emailSchema, hashPassword, insertUser, passwordSchema, usernameSchema } from "./users";

export const newMemberSchema = z.object({
  username: usernameSchema,
  password: passwordSchema,
  role: z.enum(ROLES),
  email: emailSchema.optional(),
});

/** Notes something that `by` did to a member's access. */
export const auditMember = (portrait: Portrait, by: string, action: string, member: User, detail?: string) =>
  recordAudit(portrait, {
    actor: by,
    category: "access",
    action,
    subject: { kind: "member", id: member.id, name: member.name },
    detail,
  });

const asMember = (user: User) => {
  const { id, name, role, createdAt, signedInAt } = user;
  return { id, name, role, email: emailOf(user), createdAt, signedInAt };
};

export const listMembers = async ({ db }: Portrait) =>
  (await db.prisma.user.findMany({ orderBy: { username: "asc" } })).map(asMember);

export async function findMember(prisma: Prisma.TransactionClient, id: string): Promise<User> {
  const user = await prisma.user.findUnique({ where: { id } });
  if (!user) throw new NotFoundError(`There is no member ${id}`);
  return user;
}

type NewUser = Omit<Parameters<typeof insertUser>[1], "id">;

/** Adds an account, or says which of its name and address is taken. */
export async function addUser(prisma: Prisma.TransactionClient, fields: NewUser): Promise<User> {
  const id = randomUUID();
  if (await insertUser(prisma, { ...fields, id })) return findMember(prisma, id);
  throw (await prisma.user.count({ where: { username: fields.username.toLowerCase() } }))
    ? InputError.at(["username"], "This name is taken")
    : InputError.at(["email"], "Another member has this address");
}

export async function createMember(portrait: Portrait, input: z.input<typeof newMemberSchema>, by: string) {
  const { password, ...fields } = parseInput(newMemberSchema, input);
  const passwordHash = await hashPassword(password);
  const user = await portrait.db.prisma.$transaction((prisma) => addUser(prisma, { ...fields, passwordHash }));
  await auditMember(portrait, by, "Added the member", user, `As ${user.role}`);
  return asMember(user);
}

/**
 * Takes a member's administration away, if they have it, along with the links that they made, with which they could
 * come back. The lock makes two administrators who remove each other take turns.
 */
async function stepDown(prisma: Prisma.TransactionClient, id: string): Promise<void> {
  const administrators = await prisma.$queryRaw<{ id: string }[]>`
    SELECT id FROM users WHERE role = 'administrator' ORDER BY id FOR UPDATE`;
  if (administrators.length === 1 && administrators[0]?.id === id) {
    throw new ConflictError("This is the only administrator. Make someone else one first.");
  }
  await prisma.accountLink.deleteMany({ where: { issuerId: id } });
}

export async function changeRole(portrait: Portrait, id: string, role: Role, by: string) {
  const before = await portrait.db.prisma.$transaction(async (prisma) => {
    if (role !== "administrator") await stepDown(prisma, id);
    const user = await findMember(prisma, id);
    await prisma.user.update({ where: { id }, data: { role } });
    return user;
  });
  await forgetChecks(portrait);
  if (before.role !== role)
    await auditMember(portrait, by, "Changed the role of", before, `From ${before.role} to ${role}`);
  return asMember({ ...before, role });
}

/** Their sign-ins end with them. What they saved keeps their name. */
export async function removeMember(portrait: Portrait, id: string, by: string): Promise<void> {
  const user = await portrait.db.prisma.$transaction(async (prisma) => {
    await stepDown(prisma, id);
    await findMember(prisma, id);
    await prisma.accountLink.deleteMany({ where: { userId: id } });
    return prisma.user.delete({ where: { id } });
  });
  await forgetChecks(portrait);
  await auditMember(portrait, by, "Removed the member", user);
}
