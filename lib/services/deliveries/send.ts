import { randomUUID } from "node:crypto";
import type { Message } from "@/lib/model/delivery";
import { messageOf } from "@/lib/model/errors";
import { own, properties, storableText } from "@/lib/model/json";
import { effectiveConsents } from "@/lib/model/profile";
import type { Portrait } from "../portrait";
import { sendMail } from "./mail";
import { type Attempt, type Outcome, RefusedError } from "./outcome";
import { sendWebhook } from "./webhook";

const TIMEOUT_MS = 10_000;
const MAX_DETAIL_LENGTH = 500;

interface Sending {
  /** The idempotency key. */
  id: string;
  message: Message;
  /** Whose consent counts. A test message is nobody's. */
  profileId?: string;
  timeoutMs?: number;
}

async function hasConsent({ db, clock, catalog }: Portrait, profileId: string, key: string): Promise<boolean> {
  const profile = await db.prisma.profile.findUnique({ where: { id: profileId }, select: { consents: true } });
  const { timeZone } = await catalog.latest();
  const consents = effectiveConsents(properties.parse(profile?.consents ?? {}), clock.now(), timeZone);
  return own(own(consents, key), "status") === "GRANTED";
}

async function dispatch(portrait: Portrait, sending: Sending): Promise<Outcome> {
  const { id, message, profileId, timeoutMs = TIMEOUT_MS } = sending;
  if (message.channel === "webhook") {
    const signal = AbortSignal.timeout(timeoutMs);
    return sendWebhook(portrait, id, message, signal).catch((error) => {
      throw signal.aborted ? new Error(`No answer within ${timeoutMs / 1000} seconds`) : error;
    });
  }
  const { requiredConsent } = message;
  if (requiredConsent && profileId !== undefined && !(await hasConsent(portrait, profileId, requiredConsent))) {
    return { result: "skipped", detail: `The consent ${requiredConsent} is not granted` };
  }
  return sendMail(portrait, id, message, timeoutMs);
}

/** Tries once. Whatever goes wrong is in the answer; nothing is thrown. */
export async function attempt(portrait: Portrait, sending: Sending): Promise<Attempt> {
  const at = new Date(portrait.clock.now()).toISOString();
  const started = performance.now();
  const outcome = await dispatch(portrait, sending).catch(
    (error): Outcome => ({
      result: error instanceof RefusedError ? "refused" : "failed",
      // A host with several addresses fails once for each.
      detail: messageOf(error instanceof AggregateError ? error.errors[0] : error),
    }),
  );
  const detail = storableText(outcome.detail.slice(0, MAX_DETAIL_LENGTH));
  return { ...outcome, detail, at, durationMs: Math.round(performance.now() - started) };
}

/** For "send a test": one try, at once, that is neither queued nor logged. */
export const sendNow = (portrait: Portrait, message: Message) => attempt(portrait, { id: randomUUID(), message });
