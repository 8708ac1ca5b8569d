import type { Context } from "hono";
import { isInRanges } from "@/lib/services/addresses";
import type { Env } from "./routes";

/** The caller's IP address: the last one in X-Forwarded-For that is not a trusted proxy's. Undefined with no socket. */
export function callerAddress(c: Context<Env>): string | undefined {
  const { trustedProxies } = c.get("portrait").settings;
  const forwarded = (trustedProxies.length > 0 && c.req.header("x-forwarded-for")?.split(",")) || [];
  let address = c.env?.incoming?.socket.remoteAddress;
  while (address && forwarded.length > 0 && isInRanges(address, trustedProxies)) address = forwarded.pop()?.trim();
  return address?.replace(/^::ffff:(?=.*\.)/i, "");
}

/** Whether a page of another origin made the browser send this. Such a page cannot forge either header. */
export function isCrossOrigin(c: Context<Env>): boolean {
  const site = c.req.header("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  // Over plain HTTP, browsers send the header above only to localhost.
  const page = c.req.header("origin") ?? c.req.header("referer");
  if (!page) return false;
  const ownHosts = [new URL(c.req.url).host, c.req.header("x-forwarded-host")];
  return !URL.canParse(page) || !ownHosts.includes(new URL(page).host);
}

/** Whether a page sent this, as against a script or the address bar. */
export const isFromPage = (c: Context<Env>) =>
  (c.req.header("sec-fetch-site") ?? "none") !== "none" || Boolean(c.req.header("referer") ?? c.req.header("origin"));

/** Whether the browser reached us over TLS. A false claim only gets the caller a stricter cookie, so anyone is believed. */
export const isOverTls = (c: Context<Env>) =>
  [c.req.header("origin"), c.req.header("x-forwarded-proto"), c.req.url].some((value) => value?.startsWith("https"));

/** Where the caller reaches Portrait. They choose it, so it is good only for links that they vouch for. */
export function ownOrigin(c: Context<Env>): string {
  const { host, origin } = new URL(c.req.url);
  const page = isCrossOrigin(c) ? undefined : c.req.header("origin");
  const claimed = page ?? `${isOverTls(c) ? "https" : "http"}://${c.req.header("x-forwarded-host") ?? host}`;
  return /^https?:/.test(claimed) && URL.canParse(claimed) ? new URL(claimed).origin : origin;
}
