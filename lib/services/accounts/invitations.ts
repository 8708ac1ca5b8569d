import { z } from "zod";
import { InputError, NotFoundError } from "@/lib/model/errors";
import { recordAudit } from "../audit/record";
import type { Portrait } from "../portrait";
import { createLink, deadLink, findLink, mailLink, spendLink } from "./links";
import { addUser } from "./members";
import { type Actor, ROLES } from "./permissions";
import { type Credentials, emailSchema, hashPassword } from "./users";

export const INVITATION_DAYS = 7;

export const invitationSchema = z.object({ email: emailSchema, role: z.enum(ROLES) });

/** Inviting an address again ends its earlier link. */
export async function invite(
  portrait: Portrait,
  { email, role }: z.output<typeof invitationSchema>,
  issuer: Actor,
  origin: string,
) {
  const { prisma } = portrait.db;
  if (await prisma.user.count({ where: { email } })) throw InputError.at(["email"], "A member has this address");
  await prisma.accountLink.deleteMany({ where: { email } });
  const page = new URL("/join", origin);
  const link = await createLink(portrait, { issuer, page, hours: INVITATION_DAYS * 24, grants: { role, email } });
  await recordAudit(portrait, {
    actor: issuer.name,
    category: "access",
    action: "Invited",
    subject: { kind: "member", name: email },
    detail: `As ${role}`,
  });
  const mail = await mailLink(portrait, {
    to: email,
    subject: `${issuer.name} invited you to Portrait`,
    before: `${issuer.name} invited you to Portrait, with the role ${role}. Choose a name and a password here:`,
    url: link.url,
    after: `The link works once, for ${INVITATION_DAYS} days.`,
  });
  return { ...link, mail };
}

export async function listInvitations({ db, clock }: Portrait) {
  const links = await db.prisma.accountLink.findMany({
    where: { userId: null, expiresAt: { gt: new Date(clock.now()) } },
    select: { id: true, email: true, role: true, issuerName: true, createdAt: true, expiresAt: true },
    orderBy: [{ createdAt: "desc" }, { email: "asc" }],
  });
  return links.map((link) => ({ ...link, ...invitationSchema.parse(link) }));
}

export async function withdrawInvitation(portrait: Portrait, id: string, by: string): Promise<void> {
  const where = { id, userId: null };
  const link = await portrait.db.prisma.accountLink.findFirst({ where });
  if (!link) throw new NotFoundError(`There is no invitation ${id}`);
  await portrait.db.prisma.accountLink.deleteMany({ where });
  await recordAudit(portrait, {
    actor: by,
    category: "access",
    action: "Withdrew the invitation of",
    subject: { kind: "member", name: link.email ?? undefined },
  });
}

async function findInvitation(portrait: Portrait, token: string) {
  const link = await findLink(portrait, token);
  if (!link.role) throw deadLink();
  return { link, role: link.role, email: link.email ?? undefined };
}

export async function readInvitation(portrait: Portrait, token: string) {
  const { link, role, email } = await findInvitation(portrait, token);
  return { role, email, invitedBy: link.issuerName };
}

/** A name that is taken leaves the link unused. */
export async function acceptInvitation(portrait: Portrait, token: string, { username, password }: Credentials) {
  const { link, role, email } = await findInvitation(portrait, token);
  const passwordHash = await hashPassword(password);
  const user = await portrait.db.prisma.$transaction(async (prisma) => {
    await spendLink(prisma, link);
    return addUser(prisma, { username, passwordHash, role, email });
  });
  await recordAudit(portrait, {
    actor: user.name,
    category: "access",
    action: "Joined the team",
    detail: `As ${role}, invited by ${link.issuerName}`,
  });
}
