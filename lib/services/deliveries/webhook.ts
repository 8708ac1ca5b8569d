import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import type { WebhookMessage } from "@/lib/model/delivery";
import type { Portrait } from "../portrait";
import { permittedAddresses } from "./address-guard";
import { type Outcome, RefusedError } from "./outcome";
import { signatureHeaders, signingSecret } from "./signature";

const MAX_REDIRECTS = 3;
const REDIRECTS = [301, 302, 307, 308];
/** The receiver has done the work and points to its result. */
const SEE_OTHER = 303;
const GONE = 410;
const EXCERPT_LENGTH = 300;
const CONNECTION_HEADERS = ["host", "content-length", "transfer-encoding", "connection", "upgrade", "expect"];

interface Call {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body: string;
}

function parseUrl(text: string, base?: URL): URL {
  const url = URL.parse(text, base?.href);
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw new RefusedError(`"${text}" is not an http or https address`);
  }
  if (base?.protocol === "https:" && url.protocol === "http:") {
    throw new RefusedError("The receiver redirected from https to http");
  }
  return url;
}

/** The rule's own headers, without those that describe the connection. */
function checkHeaders(headers: Record<string, string>): Record<string, string> {
  const entries = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value] as const);
  for (const [name, value] of entries) {
    try {
      http.validateHeaderName(name);
      http.validateHeaderValue(name, value);
    } catch {
      throw new RefusedError(`The header ${name} holds a line break or another character that a header cannot carry`);
    }
  }
  return Object.fromEntries(entries.filter(([name]) => !CONNECTION_HEADERS.includes(name)));
}

async function send({ url, body, ...options }: Call, allowed: string[], signal: AbortSignal): Promise<IncomingMessage> {
  const addresses = await permittedAddresses(url, allowed);
  const connection = {
    agent: false,
    autoSelectFamily: true,
    lookup: (_host, _options, answer) => answer(null, addresses),
  } satisfies http.RequestOptions & { autoSelectFamily: boolean };
  const client = url.protocol === "https:" ? https : http;
  return new Promise((resolve, reject) => {
    client
      .request(url, { ...options, ...connection, signal }, resolve)
      .on("error", reject)
      .end(body);
  });
}

/** The status has settled the outcome, so a body that is huge, endless or cut off changes nothing. */
async function excerptOf(response: IncomingMessage): Promise<string> {
  let text = "";
  response.setEncoding("utf8").on("data", (chunk) => {
    text += chunk;
    if (text.length >= EXCERPT_LENGTH) response.destroy();
  });
  await new Promise((resolve) => response.on("error", resolve).on("close", resolve));
  return text.slice(0, EXCERPT_LENGTH).trim();
}

async function outcomeOf(response: IncomingMessage): Promise<Outcome> {
  const code = response.statusCode ?? 0;
  const excerpt = await excerptOf(response);
  const detail = `${code} ${response.statusMessage}${excerpt && `: ${excerpt}`}`;
  if ((code >= 200 && code < 300) || code === SEE_OTHER) return { result: "delivered", code, detail };
  const retryAfterSeconds = Number(response.headers["retry-after"]) || undefined;
  return { result: code === GONE ? "refused" : "failed", code, detail, retryAfterSeconds };
}

export async function sendWebhook(
  portrait: Portrait,
  id: string,
  message: WebhookMessage,
  signal: AbortSignal,
): Promise<Outcome> {
  const { method, body } = message;
  const secret = message.secret || (await signingSecret(portrait));
  const defaults = { "content-type": "application/json", "user-agent": "Portrait" };
  const identity = { "idempotency-key": id, ...signatureHeaders(secret, id, portrait.clock.now(), body) };
  const ruleHeaders = checkHeaders(message.headers);
  const first = parseUrl(message.url);

  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    // The rule's headers may hold credentials, which are not for another host.
    const headers = { ...defaults, ...(url.origin === first.origin && ruleHeaders), ...identity };
    const response = await send({ url, method, headers, body }, portrait.settings.webhookAllowedAddresses, signal);
    const { location } = response.headers;
    if (!location || !REDIRECTS.includes(response.statusCode ?? 0)) return outcomeOf(response);
    response.destroy();
    url = parseUrl(location, url);
  }
  throw new RefusedError(`The receiver redirected more than ${MAX_REDIRECTS} times`);
}
