import type SMTPTransport from "nodemailer/lib/smtp-transport";
import { z } from "zod";
import { ConflictError, InputError } from "@/lib/model/errors";
import type { Portrait } from "../portrait";

const line = (max: number) =>
  z
    .string()
    .trim()
    .max(max)
    .regex(/^\P{Cc}*$/u, "Use one line");

const security = z.enum(["starttls", "tls", "none"]);

export const mailSettingsSchema = z.strictObject({
  host: line(255).regex(/^[\w.:-]+$/, "Expected a host such as mail.example.com"),
  port: z.int("Expected a port such as 587").min(1).max(65_535),
  security,
  username: line(255).default(""),
  /** Left out, the stored one stays. */
  password: z.string().max(1000).optional(),
  sender: line(320).regex(/[^\s@]@[^\s@]/, "Expected an address such as Shop <hello@example.com>"),
});

export interface MailServer {
  transport: SMTPTransport.Options;
  /** For a mail that names no sender. */
  from?: string;
}

/** The operator's setting wins over the one made in the app. */
export async function mailServerOf({ settings: { mail }, db }: Portrait): Promise<MailServer | undefined> {
  if (mail) return { transport: { url: mail.smtpUrl }, from: mail.from };
  const stored = await db.prisma.mailSettings.findFirst();
  if (!stored) return undefined;
  const transport = {
    host: stored.host,
    port: stored.port,
    secure: stored.security === "tls",
    requireTLS: stored.security === "starttls",
    ignoreTLS: stored.security === "none",
    auth: stored.username ? { user: stored.username, pass: stored.password } : undefined,
  };
  return { transport, from: stored.sender };
}

/** Never gives the password. */
export async function readMailSettings({ settings: { mail }, db }: Portrait) {
  if (mail) return { source: "environment", host: new URL(mail.smtpUrl).host, sender: mail.from } as const;
  const stored = await db.prisma.mailSettings.findFirst({ omit: { id: true } });
  if (!stored) return { source: "none" } as const;
  const { password, ...rest } = stored;
  return { source: "app", ...rest, security: security.parse(rest.security), hasPassword: password !== "" } as const;
}

export async function saveMailSettings(portrait: Portrait, input: z.output<typeof mailSettingsSchema>) {
  const { prisma } = portrait.db;
  if (portrait.settings.mail) throw new ConflictError("PORTRAIT_SMTP_URL sets the mail server. Change it there.");
  const stored = await prisma.mailSettings.findFirst();
  const isElsewhere = (["host", "port", "security"] as const).some((field) => stored?.[field] !== input[field]);
  // Otherwise pointing Portrait at a server of one's own would reveal it.
  if (input.username && input.password === undefined && stored?.password && isElsewhere) {
    throw InputError.at(["password"], "Enter the password again for another server");
  }
  const data = { ...input, password: input.username ? (input.password ?? stored?.password ?? "") : "" };
  await prisma.mailSettings.upsert({ where: { id: 1 }, create: data, update: data });
}

export async function removeMailSettings({ db }: Portrait): Promise<void> {
  await db.prisma.mailSettings.deleteMany();
}
