import { z } from "zod";
import type { Prisma, User } from "@/lib/db/generated/client";
import { NotFoundError, parseInput } from "@/lib/model/errors";
import { recordAudit } from "../audit/record";
import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";
import { createLink, deadLink, findLink, mailLink, spendLink } from "./links";
import { auditMember, findMember } from "./members";
import type { Actor } from "./permissions";
import { forgetChecks } from "./remembered";
import { emailOf, hashPassword, passwordSchema } from "./users";

/** A link that an administrator passes on may wait for a day; one that was asked for is expected. */
const HOURS = { issued: 24, requested: 1 };
export const PAUSE_BETWEEN_REQUESTS_MS = 5 * 60_000;

/** Whoever had the old password, or a link to replace it, loses that, and every sign-in ends. */
export async function replacePassword(
  portrait: Portrait,
  userId: string,
  password: string,
  first?: (transaction: Prisma.TransactionClient) => Promise<void>,
): Promise<void> {
  const hash = await hashPassword(password);
  await portrait.db.prisma.$transaction(async (prisma) => {
    await first?.(prisma);
    await prisma.credential.updateMany({ where: { userId }, data: { password: hash } });
    await prisma.signIn.deleteMany({ where: { userId } });
    await prisma.accountLink.deleteMany({ where: { userId } });
  });
  await forgetChecks(portrait);
}

/** For the operator, who needs neither the old password nor a link. */
export async function resetPassword(portrait: Portrait, username: string, password: string, by: string) {
  const user = await portrait.db.prisma.user.findUnique({ where: { username: username.toLowerCase() } });
  if (!user) throw new NotFoundError(`There is no account named ${username}`);
  await replacePassword(portrait, user.id, parseInput(z.object({ password: passwordSchema }), { password }).password);
  await auditMember(portrait, by, "Reset the password of", user);
}

async function sendResetLink(portrait: Portrait, user: User, issuer: Pick<Actor, "id" | "name">, origin: string) {
  const hours = issuer.id === user.id ? HOURS.requested : HOURS.issued;
  await portrait.db.prisma.accountLink.deleteMany({ where: { userId: user.id, issuerId: issuer.id } });
  const page = new URL("/reset-password", origin);
  const link = await createLink(portrait, { issuer, page, hours, grants: { userId: user.id } });
  const to = emailOf(user);
  if (!to) return { ...link, mail: undefined };
  const mail = await mailLink(portrait, {
    to,
    subject: "Choose a new password for Portrait",
    before: `Choose a new password for your account ${user.name} here:`,
    url: link.url,
    after: `The link works once, for ${hours === 1 ? "an hour" : `${hours} hours`}. If you did not expect it, ignore it: your password stays as it is.`,
  });
  return { ...link, mail };
}

/** The old password works until the link is used. */
export async function issueResetLink(portrait: Portrait, userId: string, issuer: Actor, origin: string) {
  const user = await findMember(portrait.db.prisma, userId);
  await auditMember(portrait, issuer.name, "Made a password reset link for", user);
  return sendResetLink(portrait, user, issuer, origin);
}

const lastRequestsOf = perPortrait(() => new Map<string, number>());

/**
 * "I forgot my password". Neither the answer nor its timing tells whether the account exists. The link leads to where
 * its owner last signed in, never to a host that this request names, which anyone could choose.
 */
export async function requestResetLink(portrait: Portrait, nameOrEmail: string): Promise<void> {
  const wanted = nameOrEmail.toLowerCase();
  const users = await portrait.db.prisma.user.findMany({ where: { OR: [{ username: wanted }, { email: wanted }] } });
  const [lastRequests, now] = [lastRequestsOf(portrait), portrait.clock.now()];
  for (const user of users) {
    const isTooSoon = now - (lastRequests.get(user.id) ?? 0) < PAUSE_BETWEEN_REQUESTS_MS;
    if (isTooSoon || !user.signedInOrigin || !emailOf(user)) continue;
    lastRequests.set(user.id, now);
    portrait.keepRunning(
      sendResetLink(portrait, user, user, user.signedInOrigin).then(({ mail }) => {
        if (mail?.isSent === false) throw new Error(`A password reset link could not be mailed: ${mail.detail}`);
      }),
    );
  }
}

async function findReset(portrait: Portrait, token: string) {
  const link = await findLink(portrait, token);
  if (!link.userId) throw deadLink();
  return { link, user: await findMember(portrait.db.prisma, link.userId) };
}

export const readResetLink = async (portrait: Portrait, token: string) => ({
  username: (await findReset(portrait, token)).user.name,
});

/** Gives the account's name, to sign in with. */
export async function completeReset(portrait: Portrait, token: string, password: string): Promise<string> {
  const { link, user } = await findReset(portrait, token);
  await replacePassword(portrait, user.id, password, (transaction) => spendLink(transaction, link));
  await recordAudit(portrait, { actor: user.name, category: "access", action: "Chose a new password through a link" });
  return user.username;
}
