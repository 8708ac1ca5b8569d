import { afterAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { FREE_TRIES_PER_NAME } from "@/lib/services/accounts/guessing";
import { REMEMBER_MS } from "@/lib/services/accounts/remembered";
import { createFirstAdministrator, setupToken } from "@/lib/services/accounts/users";
import { openPortrait } from "@/lib/services/portrait";
import { openTestPortrait } from "@/test/portrait";
import { createApp } from "./app";

const ADA = { username: "Ada", password: "pässword: long" };

const { app, portrait, clock, adminHeaders, close } = await openTestPortrait({
  settings: { trustedProxies: ["127.0.0.2"] },
});
await createFirstAdministrator(portrait, ADA);
afterAll(close);
beforeEach(() => clock.advance({ hours: 1 }));

const from = (remoteAddress: string) => ({ incoming: { socket: { remoteAddress } } });
const basic = ({ username, password }) => ({
  Authorization: `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`,
});
const account = (headers = {}, address = "127.0.0.1") => app.request("/api/account", { headers }, from(address));
const post = (path: string, body: unknown, headers = {}, target = app) =>
  target.request(path, { method: "POST", body: JSON.stringify(body), headers }, from("127.0.0.1"));
const cookieOf = (response: Response) => ({ Cookie: response.headers.getSetCookie()[0].split(";")[0] });

test("the set-up link works once, even when it is opened twice at the same moment", async () => {
  const fresh = await openTestPortrait();
  onTestFinished(fresh.close);
  const token = await setupToken(fresh.portrait);
  const setUp = (body) => post("/api/setup", { ...ADA, token, ...body }, {}, fresh.app);

  expect(await (await setUp({ token: "a guess" })).json()).toMatchObject({ field: "token" });
  expect(await (await setUp({ password: "short" })).json()).toMatchObject({ field: "password" });
  expect(await (await fresh.app.request("/api/setup")).json()).toEqual({ needed: true });

  const answers = await Promise.all([setUp({}), setUp({ username: "Eve" })]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(await fresh.portrait.db.prisma.user.count()).toBe(1);
  const headers = cookieOf(answers.find(({ ok }) => ok));
  expect((await fresh.app.request("/api/account", { headers })).status).toBe(200);
  expect(await (await fresh.app.request("/api/setup")).json()).toEqual({ needed: false });
});

describe("signing in", () => {
  test("gives a cookie that every process accepts until signing out", async () => {
    const response = await post("/api/sign-in", { ...ADA, username: " ADA " });
    expect(response.headers.get("Set-Cookie")).toMatch(/HttpOnly; SameSite=Lax$/);
    const headers = cookieOf(response);

    const { db, log, settings } = portrait;
    const other = await openPortrait({ db, log, settings, clock });
    onTestFinished(() => other.close());
    expect(await (await createApp(other).request("/api/account", { headers })).json()).toMatchObject({ name: "Ada" });

    await post("/api/sign-out", {}, headers);
    expect((await account(headers)).status).toBe(401);
  });

  test("marks the cookie Secure behind TLS", async () => {
    const response = await post("/api/sign-in", ADA, { "X-Forwarded-Proto": "https" });
    expect(response.headers.get("Set-Cookie")).toMatch(/; Secure$/);
  });

  test.each([{ password: "wrong" }, { username: "nobody" }, { username: "" }, { password: "x".repeat(5000) }])(
    "gives one answer to every wrong name or password (%#)",
    async (wrong) => {
      const response = await post("/api/sign-in", { ...ADA, ...wrong });
      expect([response.status, response.headers.get("Set-Cookie")]).toEqual([401, null]);
    },
  );
});

describe("HTTP Basic", () => {
  test("takes the password in UTF-8, and refuses anything else", async () => {
    expect((await account(basic(ADA))).status).toBe(200);
    for (const headers of [
      basic({ ...ADA, password: "" }),
      basic({ ...ADA, username: "a\0" }),
      { Authorization: "Basic !" },
    ]) {
      expect((await account(headers)).status).toBe(401);
    }
  });

  test("lets a script open many connections at once", async () => {
    const answers = await Promise.all(Array.from({ length: 60 }, () => account(basic(ADA))));
    expect(answers.every(({ ok }) => ok)).toBe(true);
  });

  test("remembers a right password for a minute and no longer", async () => {
    const setRole = (role) => portrait.db.prisma.user.updateMany({ data: { role } });
    onTestFinished(async () => void (await setRole("administrator")));
    await account(basic(ADA));
    await setRole("viewer");
    expect(await (await account(basic(ADA))).json()).toMatchObject({ role: "administrator" });
    clock.advance({ milliseconds: REMEMBER_MS });
    expect(await (await account(basic(ADA))).json()).toMatchObject({ role: "viewer" });
  });

  test("challenges a script, but never a page, which would open the browser's dialog", async () => {
    expect((await account()).headers.get("WWW-Authenticate")).toMatch(/^Basic /);
    for (const headers of [{ "Sec-Fetch-Site": "same-origin" }, { Referer: "http://localhost/segments" }]) {
      expect((await account(headers)).headers.get("WWW-Authenticate")).toBeNull();
    }
  });
});

test("guessing is slowed for the guesser's address alone", async () => {
  await account(basic(ADA));
  const guesses = await Promise.all(
    Array.from({ length: FREE_TRIES_PER_NAME + 5 }, (_, index) =>
      account(basic({ ...ADA, password: `guess ${index}` })),
    ),
  );
  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(FREE_TRIES_PER_NAME);

  const slowed = await account({ ...basic(ADA), "X-Forwarded-For": "127.0.0.9" });
  expect([slowed.status, slowed.headers.get("Retry-After")]).toEqual([429, "1"]);
  expect((await post("/api/sign-in", ADA)).status).toBe(429);
  expect((await account({ ...basic(ADA), "X-Forwarded-For": "127.0.0.9, 127.0.0.1" }, "127.0.0.2")).status).toBe(429);
  expect((await account(basic(ADA), "127.0.0.3")).status).toBe(200);

  clock.advance({ seconds: 1 });
  expect((await post("/api/sign-in", ADA)).status).toBe(200);
});

test("a page of another origin can use neither the cookie nor a remembered password", async () => {
  const cookie = cookieOf(await post("/api/sign-in", ADA));
  const elsewhere = [
    { "Sec-Fetch-Site": "cross-site" },
    { "Sec-Fetch-Site": "same-site" },
    { Origin: "http://localhost:3000" },
    { Origin: "null" },
    { Referer: "http://localhost:3000/page" },
  ];
  for (const page of elsewhere) {
    expect((await account({ ...page, ...cookie })).status).toBe(403);
    expect((await account({ ...page, ...basic(ADA) })).status).toBe(403);
    expect((await post("/api/sign-out", {}, { ...page, ...cookie })).status).toBe(403);
    expect((await account({ ...page, ...adminHeaders })).status).toBe(200);
  }
  expect((await account({ Origin: "http://localhost", ...cookie })).status).toBe(200);
});
