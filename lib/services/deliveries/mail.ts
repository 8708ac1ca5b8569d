import { createTransport } from "nodemailer";
import addressparser from "nodemailer/lib/addressparser";
import type { MailMessage } from "@/lib/model/delivery";
import { messageOf } from "@/lib/model/errors";
import { own } from "@/lib/model/json";
import type { Portrait } from "../portrait";
import { mailServerOf } from "./mail-settings";
import { type Outcome, RefusedError } from "./outcome";

/** An address may come from a profile, which a visitor may have filled with a whole mailing list. */
const MAX_RECIPIENTS = 10;
const ADDRESS = /^[^\s@]+@[^\s@]+$/;

function parseAddresses(field: string, text = "") {
  if (/\p{Cc}/u.test(text.trim())) throw new RefusedError(`${field} holds a line break or another control character`);
  const addresses = addressparser(text, { flatten: true });
  if (!addresses.every(({ address }) => ADDRESS.test(address))) {
    throw new RefusedError(`${field} is not a mail address: ${text}`);
  }
  return addresses;
}

function compose(id: string, message: MailMessage, defaultSender?: string) {
  const [from] = parseAddresses("From", message.from || defaultSender);
  if (!from) throw new RefusedError("The mail has no sender. Give the action one, or set PORTRAIT_MAIL_FROM.");
  const to = parseAddresses("To", message.to);
  const cc = parseAddresses("Cc", message.cc);
  const bcc = parseAddresses("Bcc", message.bcc);
  if (to.length + cc.length + bcc.length > MAX_RECIPIENTS) {
    throw new RefusedError(`The mail has more than ${MAX_RECIPIENTS} recipients`);
  }
  return {
    from,
    to,
    cc,
    bcc,
    subject: message.subject.replace(/\p{Cc}+/gu, " "),
    html: message.html,
    // The same on every try, so that a mailbox can drop a second copy.
    messageId: `<${id.replace(/[^\w.-]/g, "_")}@${from.address.split("@")[1]}>`,
    headers: { "Auto-Submitted": "auto-generated" },
  };
}

function outcomeOfError(error: unknown): Outcome {
  const code = Number(own(error, "responseCode")) || undefined;
  // Only a "no" to the mail itself is final. One to our password or sender can be mended in the settings.
  const isFinal = (code ?? 0) >= 500 && ["RCPT TO", "DATA"].includes(String(own(error, "command")));
  return { result: isFinal ? "refused" : "failed", code, detail: messageOf(error) };
}

export async function sendMail(
  portrait: Portrait,
  id: string,
  message: MailMessage,
  timeoutMs: number,
): Promise<Outcome> {
  if (!message.to.trim()) return { result: "skipped", detail: "There is no address to send to" };
  const mail = await mailServerOf(portrait);
  if (!mail) throw new RefusedError("No mail server is configured. Add one under Settings, or set PORTRAIT_SMTP_URL.");
  const composed = compose(id, message, mail.from);

  const transport = createTransport({
    ...mail.transport,
    connectionTimeout: timeoutMs,
    greetingTimeout: timeoutMs,
    socketTimeout: timeoutMs,
  });
  try {
    const { response = "", rejected } = await transport.sendMail(composed);
    const detail = rejected.length > 0 ? `${response} (not accepted: ${rejected.join(", ")})` : response;
    return { result: "delivered", code: Number.parseInt(response, 10), detail };
  } catch (error) {
    return outcomeOfError(error);
  } finally {
    transport.close();
  }
}
