import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "@/lib/services/settings";
import { limitRate } from "@/lib/services/tracking/rates";
import { createTestClock } from "@/test/portrait";
import { AS_PEER, event, openShop } from "@/test/shop";

test("a scope with allowed origins takes requests from those pages, from servers, and from nowhere else", async () => {
  const shop = await openShop();
  const allow = (id, allowedOrigins) => shop.save("scope", id, { allowedOrigins });
  const send = (headers, body = { events: [event("view")] }, path = "/eventcollector") =>
    shop.post(path, { profileId: "ada", ...body }, headers);
  const statusOf = async (...request) => (await send(...request)).status;
  const elsewhere = { Origin: "https://elsewhere.example" };

  await expect(allow("shop", ["shop.example/cart"])).rejects.toThrow("is not an origin");
  const saved = await allow("shop", [" HTTPS://Shop.example:443/", "https://*.stores.example"]);
  expect(saved.allowedOrigins).toEqual(["https://shop.example", "https://*.stores.example"]);

  const refused = await send(elsewhere);
  expect([refused.status, refused.headers.get("Access-Control-Allow-Origin")]).toEqual([403, null]);
  expect(await refused.text()).toContain("https://elsewhere.example is not allowed for the scope shop");
  for (const Origin of ["null", "http://shop.example", "https://shop.example.net", "https://otherstores.example"]) {
    expect([Origin, await statusOf({ Origin })]).toEqual([Origin, 403]);
  }
  expect(await statusOf({ "Sec-Fetch-Site": "cross-site" })).toBe(403);
  expect(await statusOf({ Referer: "https://elsewhere.example/a" }, { source: { scope: "shop" } }, "/context.js")).toBe(
    403,
  );
  const hidden = { source: { scope: "blog" }, events: [event("view", {}, { scope: "SHOP" })] };
  expect(await statusOf(elsewhere, hidden, "/context.json")).toBe(403);
  expect(await shop.profile("ada")).toBeUndefined();
  await expect.poll(() => shop.portrait.db.prisma.refusedEvent.count(), { timeout: 10_000 }).toBe(1);

  const welcome = [{ Origin: "https://shop.example" }, { Origin: "https://a.b.stores.example" }, {}];
  for (const headers of [...welcome, { ...elsewhere, ...AS_PEER }]) expect(await statusOf(headers)).toBe(200);

  const [blog, noScope] = [{ source: { scope: "blog" } }, {}].map(
    (body) => (headers) => statusOf(headers, body, "/context.json"),
  );
  expect([await blog(elsewhere), await noScope(elsewhere)]).toEqual([200, 200]);
  await allow("systemscope", ["https://blog.example"]);
  expect([await blog(elsewhere), await noScope(elsewhere)]).toEqual([403, 403]);
  expect([await blog({ Origin: "https://blog.example" }), await noScope(welcome[0])]).toEqual([200, 200]);
});

test("a visitor who sends too much waits alone, and a caller with a key never does", async () => {
  const shop = await openShop({ settings: { rateLimits: { perVisitor: 1, perAddress: 0 } } });
  const send = (sessionId, headers = {}) => shop.post("/eventcollector", { sessionId, events: [event("a")] }, headers);
  const answers = await Promise.all(Array.from({ length: 12 }, () => send("eager")));
  expect(answers.filter(({ status }) => status === 200)).toHaveLength(10);

  shop.clock.advance({ seconds: 7 });
  const { status, headers } = await send("eager", { Origin: "https://shop.example" });
  expect([status, headers.get("Retry-After"), headers.get("Access-Control-Allow-Origin")]).toEqual([
    429,
    "3",
    "https://shop.example",
  ]);
  expect([(await send("calm")).status, (await send("eager", AS_PEER)).status]).toEqual([200, 200]);
  shop.clock.advance({ seconds: 3 });
  expect((await send("eager")).status).toBe(200);
});

test.each([
  ["loopback", "127.0.0.1", 60_000],
  ["a private back end", "10.1.2.3", 60_000],
  ["a trusted proxy", "9.9.9.1", 60_000],
  ["a stranger", "9.9.9.2", 20_000],
])("of 6,000 requests a second from many visitors, %s gets its share", (_name, address, share) => {
  const portrait = {
    clock: createTestClock("2026-06-15"),
    settings: { ...DEFAULT_SETTINGS, trustedProxies: ["9.9.9.1"] },
  };
  let taken = 0;
  try {
    for (; taken < 60_000; taken++) limitRate(portrait, `visitor ${taken % 1000}`, address);
  } catch (error) {
    expect(error.message).toContain("from this address");
  }
  expect(taken).toBe(share);
});
