import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { isInRanges } from "../addresses";
import { RefusedError } from "./outcome";

const GLOBAL_IPV6 = ["2000::/3"];

export function isPublicAddress(address: string): boolean {
  const parsed = ipaddr.process(address);
  return parsed.range() === "unicast" && (parsed.kind() === "ipv4" || isInRanges(address, GLOBAL_IPV6));
}

/**
 * The addresses of a URL's host that a webhook may call. Connect to these and do not look the name up again, or it could
 * answer with a public address now and a private one then.
 */
export async function permittedAddresses(url: URL, allowed: readonly string[]): Promise<LookupAddress[]> {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const found = isIP(host) ? [{ address: host, family: isIP(host) }] : await lookup(host, { all: true });
  const permitted = found.filter(({ address }) => isPublicAddress(address) || isInRanges(address, allowed));
  if (permitted.length > 0) return permitted;
  const place = isIP(host) ? host : `${host} (${found[0]?.address})`;
  throw new RefusedError(`${place} is not a public address. PORTRAIT_WEBHOOK_ALLOWED_ADDRESSES can allow it.`);
}
