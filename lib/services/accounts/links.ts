import { randomUUID } from "node:crypto";
import type { AccountLink, Prisma } from "@/lib/db/generated/client";
import { ESCAPES } from "@/lib/engine/actions/resolvers";
import { NotFoundError } from "@/lib/model/errors";
import { HOUR } from "@/lib/model/instant";
import { mailServerOf } from "../deliveries/mail-settings";
import { sendNow } from "../deliveries/send";
import type { Portrait } from "../portrait";
import type { Actor } from "./permissions";
import { randomToken, sha256 } from "./secrets";

// Invitations and password resets are both a link that works once, for a while.

interface NewLink {
  issuer: Pick<Actor, "id" | "name">;
  /** The page that opens it. */
  page: URL;
  hours: number;
  grants: { userId: string } | { role: string; email?: string };
}

/** The answer is the only place where the link's token ever appears. */
export async function createLink({ db, clock }: Portrait, { issuer, page, hours, grants }: NewLink) {
  const token = randomToken();
  const [createdAt, expiresAt] = [new Date(clock.now()), new Date(clock.now() + hours * HOUR)];
  const id = randomUUID();
  await db.prisma.accountLink.deleteMany({ where: { expiresAt: { lte: createdAt } } });
  await db.prisma.accountLink.create({
    data: { id, hash: sha256(token), issuerId: issuer.id, issuerName: issuer.name, createdAt, expiresAt, ...grants },
  });
  return { id, url: `${page.href}?token=${token}`, expiresAt };
}

export const deadLink = () => new NotFoundError("This link has been used, has expired or was withdrawn.");

export async function findLink({ db, clock }: Portrait, token: string): Promise<AccountLink> {
  const link = await db.prisma.accountLink.findUnique({ where: { hash: sha256(token) } });
  if (!link || link.expiresAt.getTime() <= clock.now()) throw deadLink();
  return link;
}

/** Of two who use a link at the same moment, only one deletes it. */
export async function spendLink(transaction: Prisma.TransactionClient, { id }: AccountLink): Promise<void> {
  const { count } = await transaction.accountLink.deleteMany({ where: { id } });
  if (count === 0) throw deadLink();
}

interface LinkMail {
  to: string;
  subject: string;
  before: string;
  url: string;
  after: string;
}

/** Sent at once and never queued, as the log of deliveries would keep the token. Undefined without a mail server. */
export async function mailLink(portrait: Portrait, { to, subject, before, url, after }: LinkMail) {
  if (!(await mailServerOf(portrait))) return undefined;
  const [intro, href, outro] = [before, url, after].map(ESCAPES.html);
  const html = `<p>${intro}</p>\n<p><a href="${href}">${href}</a></p>\n<p>${outro}</p>`;
  const { result, detail } = await sendNow(portrait, { channel: "mail", to, subject, html });
  return { to, isSent: result === "delivered", detail };
}
