// The scheme of the Standard Webhooks specification, so that a receiver can check it with a library.
import { createHmac } from "node:crypto";
import { sharedSecret } from "../accounts/secrets";
import type { Portrait } from "../portrait";

const BASE64_SECRET = "whsec_";

/** The installation's own secret, for webhooks that name none. */
export async function signingSecret(portrait: Portrait): Promise<string> {
  return BASE64_SECRET + Buffer.from(await sharedSecret(portrait, "webhooks"), "base64url").toString("base64");
}

export function signatureHeaders(secret: string, id: string, now: number, body: string) {
  const key = secret.startsWith(BASE64_SECRET) ? Buffer.from(secret.slice(BASE64_SECRET.length), "base64") : secret;
  const timestamp = String(Math.floor(now / 1000));
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64");
  return { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": `v1,${signature}` };
}
