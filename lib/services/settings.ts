/** What the operator configures. lib/server reads it from the environment. */
export interface Settings {
  /** Accepted in `X-Unomi-Peer`. */
  peerKey?: string;
  /** Addresses and ranges whose forwarding headers are believed. */
  trustedProxies: string[];
  /** A database of locations in MaxMind's format. */
  geoIpFile?: string;
  profileCookie: { name: string; maxAgeSeconds: number; domain?: string; httpOnly: boolean };
  /** Private addresses and ranges that webhooks may call all the same. */
  webhookAllowedAddresses: string[];
  /** The visitor requests a second that one process takes without a key. 0 is no limit. */
  rateLimits: { perVisitor: number; perAddress: number };
  /** The mail server, and the sender of a mail that names none. */
  mail?: { smtpUrl: string; from?: string };
}

export const DEFAULT_PROFILE_COOKIE = { name: "context-profile-id", maxAgeSeconds: 31_536_000, httpOnly: false };

export const DEFAULT_SETTINGS: Settings = {
  trustedProxies: [],
  webhookAllowedAddresses: [],
  rateLimits: { perVisitor: 200, perAddress: 2000 },
  profileCookie: DEFAULT_PROFILE_COOKIE,
};
