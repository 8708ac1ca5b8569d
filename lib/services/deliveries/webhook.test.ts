import { createHmac } from "node:crypto";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { openTestPortrait } from "@/test/portrait";
import { startWebhookReceiver, webhook } from "@/test/receivers";
import { isPublicAddress } from "./address-guard";
import { attempt, sendNow } from "./send";

const { portrait, app, adminHeaders, clock, close } = await openTestPortrait({
  settings: { webhookAllowedAddresses: ["127.0.0.1"] },
});
afterAll(close);

async function receiver(...options) {
  const started = await startWebhookReceiver(...options);
  onTestFinished(started.close);
  return started;
}

const redirectTo = (location: string) => (response) => response.writeHead(307, { location }).end();

test("a call is signed over its id, time and body with the secret that the API shows", async () => {
  const { url, requests } = await receiver();
  const message = webhook(`${url}/hook?a=1`, { method: "PUT", headers: { "X-Team": "growth", "Webhook-Id": "mine" } });
  expect(await attempt(portrait, { id: "d1", message })).toMatchObject({ result: "delivered", code: 200 });

  const { secret } = await (await app.request("/api/deliveries/signing-secret", { headers: adminHeaders })).json();
  const signed = `d1.${clock.now() / 1000}.${message.body}`;
  const signature = createHmac("sha256", Buffer.from(secret.slice(6), "base64"))
    .update(signed)
    .digest("base64");
  expect(requests).toMatchObject([{ method: "PUT", path: "/hook?a=1", body: message.body }]);
  expect(requests[0].headers).toMatchObject({
    "content-type": "application/json",
    "x-team": "growth",
    "idempotency-key": "d1",
    "webhook-id": "d1",
    "webhook-timestamp": String(clock.now() / 1000),
    "webhook-signature": `v1,${signature}`,
  });

  await attempt(portrait, { id: "d1", message: { ...message, secret: "our own" } });
  const own = createHmac("sha256", "our own").update(signed).digest("base64");
  expect(requests[1].headers["webhook-signature"]).toBe(`v1,${own}`);
});

test("only addresses on the internet are public", () => {
  const ipv4 = [
    "0.0.0.0",
    "10.1.2.3",
    "100.64.0.1",
    "127.8.8.8",
    "169.254.1.1",
    "172.31.0.1",
    "192.168.0.1",
    "224.0.0.1",
  ];
  const ipv6 = ["::", "::1", "fe80::1", "fd00::1", "::ffff:a00:1", "::7f00:1", "64:ff9b::a00:1", "2002:a00:1::"];
  expect([...ipv4, ...ipv6].filter(isPublicAddress)).toEqual([]);
  expect(["172.32.0.1", "::ffff:172.32.0.1", "2a00::1"].every(isPublicAddress)).toBe(true);
});

test.each(["127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"])(
  "%s is refused until the operator allows it",
  async (host) => {
    const { url, requests } = await receiver();
    const message = webhook(url.replace("127.0.0.1", host));
    const strict = { ...portrait, settings: { ...portrait.settings, webhookAllowedAddresses: [] } };
    expect(await sendNow(strict, message)).toMatchObject({
      result: "refused",
      detail: expect.stringContaining("not a public address"),
    });
    expect(requests).toEqual([]);
    if (!host.includes(":")) expect(await sendNow(portrait, message)).toMatchObject({ result: "delivered" });
  },
);

// Only Linux answers on the whole loopback range.
test.runIf(process.platform === "linux")("a redirect to an address that is not allowed is not followed", async () => {
  const inner = await receiver(undefined, "127.0.0.2");
  const outer = await receiver(redirectTo(inner.url));
  const { result, detail } = await sendNow(portrait, webhook(outer.url));
  expect([result, detail]).toEqual(["refused", expect.stringContaining("127.0.0.2 is not a public address")]);
  expect(inner.requests).toEqual([]);
});

test("a redirect carries the body on, but not the rule's credentials", async () => {
  const next = await receiver();
  const first = await receiver(redirectTo(next.url));
  const message = webhook(first.url, { headers: { Authorization: "Bearer token" } });
  expect(await sendNow(portrait, message)).toMatchObject({ result: "delivered" });
  expect(first.requests[0].headers.authorization).toBe("Bearer token");
  expect([next.requests[0].body, next.requests[0].headers.authorization]).toEqual([message.body, undefined]);
});

test("a circle of redirects is given up", async () => {
  const { url, requests } = await receiver(redirectTo("/again"));
  expect(await sendNow(portrait, webhook(url))).toMatchObject({ result: "refused" });
  expect(requests).toHaveLength(4);
});

test("a line break in a header, or another scheme, sends nothing", async () => {
  const { url, requests } = await receiver();
  for (const message of [
    webhook(url, { headers: { "X-Name": "a\r\nX-Admin: 1" } }),
    webhook(url.replace("http", "ftp")),
    webhook(""),
  ]) {
    expect(await sendNow(portrait, message)).toMatchObject({ result: "refused" });
  }
  expect(requests).toEqual([]);
});

test("a receiver that never answers is given up", async () => {
  const { url } = await receiver(() => {});
  expect(await attempt(portrait, { id: "d1", message: webhook(url), timeoutMs: 50 })).toMatchObject({
    result: "failed",
    detail: "No answer within 0.05 seconds",
  });
});

test("only the start of an endless answer is read, and it can be stored", async () => {
  const { url } = await receiver((response) => response.writeHead(500).write("\0".repeat(5000)));
  const { detail } = await sendNow(portrait, webhook(url));
  expect(detail).toBe(`500 Internal Server Error: ${"\uFFFD".repeat(300)}`);
});
