import { z } from "zod";
import { InputError } from "@/lib/model/errors";
import { recordAudit } from "../audit/record";
import type { Portrait } from "../portrait";
import { limitGuessing } from "./guessing";
import { replacePassword } from "./passwords";
import { type Actor, permissionsOf } from "./permissions";
import { checkPassword, emailOf, emailSchema, MAX_PASSWORD_LENGTH, noEmail, passwordSchema } from "./users";

const currentPassword = z.string().max(MAX_PASSWORD_LENGTH);
export const passwordChangeSchema = z.object({ currentPassword, password: passwordSchema });
export const emailChangeSchema = z.object({ currentPassword, email: emailSchema.nullable() });

/** Who is asking, and from which address. */
interface Asker {
  actor: Actor;
  address: string;
}

export async function describeAccount({ db }: Portrait, actor: Actor) {
  const user = await db.prisma.user.findUnique({ where: { id: actor.id } });
  return { ...actor, email: user ? emailOf(user) : undefined, permissions: permissionsOf(actor) };
}

/** An unattended browser must not be enough to take an account over, or to guess its password at speed. */
async function confirmPassword(portrait: Portrait, { actor, address }: Asker, password: string) {
  const user = await portrait.db.prisma.user.findUnique({ where: { id: actor.id } });
  if (!user) throw InputError.at([], "A key has neither a password nor an address");
  const { username } = user;
  if (await limitGuessing(portrait, { address, username }, () => checkPassword(portrait, { username, password })))
    return user;
  throw InputError.at(["currentPassword"], "This is not your current password");
}

/** Ends all of the account's sign-ins, and gives its name to sign in with again. */
export async function changePassword(portrait: Portrait, asker: Asker, change: z.output<typeof passwordChangeSchema>) {
  const user = await confirmPassword(portrait, asker, change.currentPassword);
  await replacePassword(portrait, user.id, change.password);
  await recordAudit(portrait, { actor: user.name, category: "access", action: "Changed their password" });
  return user.username;
}

export async function changeEmail(portrait: Portrait, asker: Asker, change: z.output<typeof emailChangeSchema>) {
  const { prisma } = portrait.db;
  const { id, name } = await confirmPassword(portrait, asker, change.currentPassword);
  const email = change.email ?? noEmail(id);
  if (await prisma.user.count({ where: { email, NOT: { id } } })) {
    throw InputError.at(["email"], "Another member has this address");
  }
  await prisma.user.update({ where: { id }, data: { email } });
  // They were sent to the old address.
  await prisma.accountLink.deleteMany({ where: { userId: id } });
  await recordAudit(portrait, { actor: name, category: "access", action: "Changed their email address" });
}
