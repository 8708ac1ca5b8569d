import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "@/lib/services/settings";
import { environmentSchema, readConfig } from "./config";

test("with nothing set, Portrait listens on loopback and has no password", () => {
  expect(readConfig({ PORT: "", PORTRAIT_ADMIN_PASSWORD: "" })).toMatchObject({
    host: "127.0.0.1",
    port: 8181,
    databaseUrl: undefined,
    firstAdministrator: undefined,
    settings: DEFAULT_SETTINGS,
  });
});

test("lists are split at commas", () => {
  const { settings } = readConfig({ PORTRAIT_TRUSTED_PROXIES: "127.0.0.1, 10.0.0.0/8,::1," });
  expect(settings.trustedProxies).toEqual(["127.0.0.1", "10.0.0.0/8", "::1"]);
});

test.each([
  ["PORT", "eighty"],
  ["PORT", "70000"],
  ["DATABASE_URL", "mysql://ada:secret@localhost/shop"],
  ["PORTRAIT_ADMIN_USER", "a:b"],
  ["PORTRAIT_TRUSTED_PROXIES", "10.0.0.0/99"],
  ["PORTRAIT_GEOIP_FILE", "missing.mmdb"],
  ["PORTRAIT_COOKIE_HTTP_ONLY", "perhaps"],
  ["PORTRAIT_SMTP_URL", "smtp://ada:se/cret@localhost"],
])("%s=%s is refused by name, without repeating the value", (name, value) => {
  expect(() => readConfig({ [name]: value })).toThrow(new RegExp(`^${name}: `));
  expect(() => readConfig({ [name]: value })).not.toThrow(value);
});

test("the manual has every setting", () => {
  const manual = readFileSync("docs/operating.md", "utf8");
  expect(Object.keys(environmentSchema.shape).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
