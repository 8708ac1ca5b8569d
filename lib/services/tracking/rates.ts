import { isIP } from "node:net";
import { TooManyRequestsError } from "@/lib/model/errors";
import { isInRanges } from "../addresses";
import { isPublicAddress } from "../deliveries/address-guard";
import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";

export const RATE_WINDOW_SECONDS = 10;
const WINDOW_MS = RATE_WINDOW_SECONDS * 1000;

// All counts start afresh together. That costs two look-ups a request, and holds no more than one window's callers.
const windowOf = perPortrait(() => ({
  start: 0,
  visitors: new Map<string, number>(),
  addresses: new Map<string, number>(),
}));

function count(counts: Map<string, number>, key: string): number {
  const next = (counts.get(key) ?? 0) + 1;
  counts.set(key, next);
  return next;
}

/** A private address is the operator's own proxy or back end, which speaks for all its visitors. */
const isOwnAddress = ({ settings }: Portrait, address: string) =>
  !isIP(address) || !isPublicAddress(address) || isInRanges(address, settings.trustedProxies);

/** Counts a request that came without a key, and throws if its visitor or its address has sent too many. */
export function limitRate(portrait: Portrait, visitorId: string | undefined, address: string | undefined): void {
  const { perVisitor, perAddress } = portrait.settings.rateLimits;
  const [current, now] = [windowOf(portrait), portrait.clock.now()];
  // The clock may also have been set back.
  if (Math.abs(now - current.start) >= WINDOW_MS) {
    current.start = now;
    current.visitors.clear();
    current.addresses.clear();
  }
  const refuse = (who: string) =>
    new TooManyRequestsError(
      `Too many requests from this ${who}.`,
      Math.ceil((current.start + WINDOW_MS - now) / 1000),
    );

  if (perVisitor && visitorId && count(current.visitors, visitorId) > perVisitor * RATE_WINDOW_SECONDS)
    throw refuse("visitor");
  if (perAddress && address && count(current.addresses, address) > perAddress * RATE_WINDOW_SECONDS) {
    if (!isOwnAddress(portrait, address)) throw refuse("address");
    current.addresses.set(address, Number.NEGATIVE_INFINITY);
  }
}
