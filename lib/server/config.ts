import { existsSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { parseInput } from "@/lib/model/errors";
import { type Credentials, MAX_PASSWORD_LENGTH, usernameSchema } from "@/lib/services/accounts/users";
import { isAddressRange } from "@/lib/services/addresses";
import { DEFAULT_PROFILE_COOKIE, DEFAULT_SETTINGS, type Settings } from "@/lib/services/settings";

export interface Config {
  host: string;
  port: number;
  /** Absent for the embedded database. */
  databaseUrl?: string;
  /** Where the embedded database lives. */
  dataDir: string;
  firstAdministrator?: Credentials;
  /** Paths and package names. */
  plugins: string[];
  logLevel: string;
  /** Whether all output is the log, with no plain lines among it. */
  logOnly: boolean;
  settings: Settings;
}

const wholeNumber = (max: number) =>
  z
    .string()
    .refine((text) => /^\d+$/.test(text) && Number(text) <= max, `Expected a whole number from 0 to ${max}`)
    .transform(Number);

const list = z
  .string()
  .default("")
  .transform((text) => text.split(",").flatMap((entry) => entry.trim() || []));

const addressRanges = list.refine(
  (ranges) => ranges.every(isAddressRange),
  "Expected IP addresses or ranges between commas, such as 127.0.0.1,10.0.0.0/8",
);

const startingWith = (start: RegExp, example: string) => z.string().regex(start, `Expected a URL such as ${example}`);

export const environmentSchema = z.object({
  HOST: z.string().default("127.0.0.1"),
  PORT: wholeNumber(65_535).default(8181),
  DATABASE_URL: startingWith(/^postgres(ql)?:\/\//, "postgresql://user:password@host:5432/portrait").optional(),
  PORTRAIT_DATA_DIR: z.string().default(".portrait"),
  PORTRAIT_ADMIN_USER: usernameSchema.default("admin"),
  PORTRAIT_ADMIN_PASSWORD: z.string().max(MAX_PASSWORD_LENGTH).optional(),
  PORTRAIT_PEER_KEY: z.string().optional(),
  PORTRAIT_TRUSTED_PROXIES: addressRanges,
  PORTRAIT_VISITOR_RATE_LIMIT: wholeNumber(1_000_000).default(DEFAULT_SETTINGS.rateLimits.perVisitor),
  PORTRAIT_ADDRESS_RATE_LIMIT: wholeNumber(1_000_000).default(DEFAULT_SETTINGS.rateLimits.perAddress),
  PORTRAIT_GEOIP_FILE: z.string().refine(existsSync, "There is no such file").optional(),
  PORTRAIT_COOKIE_NAME: z
    .string()
    .regex(/^[\w.-]+$/, "Use only letters, digits and . _ -")
    .default(DEFAULT_PROFILE_COOKIE.name),
  PORTRAIT_COOKIE_DOMAIN: z
    .string()
    .regex(/^[a-z\d.-]+$/i, "Expected a domain such as example.com")
    .optional(),
  // Browsers keep a cookie for 400 days at most.
  PORTRAIT_COOKIE_MAX_AGE_SECONDS: wholeNumber(400 * 86_400).default(DEFAULT_PROFILE_COOKIE.maxAgeSeconds),
  PORTRAIT_COOKIE_HTTP_ONLY: z.stringbool("Expected true or false").default(DEFAULT_PROFILE_COOKIE.httpOnly),
  PORTRAIT_WEBHOOK_ALLOWED_ADDRESSES: addressRanges,
  PORTRAIT_SMTP_URL: startingWith(/^smtps?:\/\/./, "smtp://user:password@host:587")
    .refine(URL.canParse, "This is not a URL. Percent-encode any / # or ? in the password.")
    .optional(),
  PORTRAIT_MAIL_FROM: z.string().includes("@", "Expected an address such as Shop <hello@example.com>").optional(),
  PORTRAIT_PLUGINS: list,
  PORTRAIT_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
  PORTRAIT_LOG_ONLY: z.stringbool("Expected true or false").default(false),
});

/** An empty variable counts as unset. A wrong one is an error that names it, and never repeats its value. */
export function readConfig(environment: Record<string, string | undefined>): Config {
  const env = parseInput(environmentSchema, Object.fromEntries(Object.entries(environment).filter(([, text]) => text)));
  const password = env.PORTRAIT_ADMIN_PASSWORD;
  return {
    host: env.HOST,
    port: env.PORT,
    databaseUrl: env.DATABASE_URL,
    dataDir: path.resolve(env.PORTRAIT_DATA_DIR),
    firstAdministrator: password ? { username: env.PORTRAIT_ADMIN_USER, password } : undefined,
    plugins: env.PORTRAIT_PLUGINS,
    logLevel: env.PORTRAIT_LOG_LEVEL,
    logOnly: env.PORTRAIT_LOG_ONLY,
    settings: {
      peerKey: env.PORTRAIT_PEER_KEY,
      trustedProxies: env.PORTRAIT_TRUSTED_PROXIES,
      rateLimits: { perVisitor: env.PORTRAIT_VISITOR_RATE_LIMIT, perAddress: env.PORTRAIT_ADDRESS_RATE_LIMIT },
      geoIpFile: env.PORTRAIT_GEOIP_FILE,
      profileCookie: {
        name: env.PORTRAIT_COOKIE_NAME,
        domain: env.PORTRAIT_COOKIE_DOMAIN,
        maxAgeSeconds: env.PORTRAIT_COOKIE_MAX_AGE_SECONDS,
        httpOnly: env.PORTRAIT_COOKIE_HTTP_ONLY,
      },
      webhookAllowedAddresses: env.PORTRAIT_WEBHOOK_ALLOWED_ADDRESSES,
      mail: env.PORTRAIT_SMTP_URL ? { smtpUrl: env.PORTRAIT_SMTP_URL, from: env.PORTRAIT_MAIL_FROM } : undefined,
    },
  };
}
