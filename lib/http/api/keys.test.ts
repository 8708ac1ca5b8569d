import { afterAll, expect, test } from "vitest";
import { isPeerKey } from "@/lib/services/accounts/api-keys";
import { openTestPortrait } from "@/test/portrait";

const { app, portrait, adminHeaders, close } = await openTestPortrait({ settings: { peerKey: "configured" } });
afterAll(close);

const account = (headers) => app.request("/api/account", { headers });
const create = async (role: string) =>
  (
    await app.request("/api/keys", {
      method: "POST",
      headers: adminHeaders,
      body: JSON.stringify({ name: "Shop", role }),
    })
  ).json();

test("a key is shown once, is not stored, and stops working when revoked", async () => {
  const { id, key } = await create("viewer");
  const headers = { Authorization: `Bearer ${key}` };
  expect(await (await account(headers)).json()).toMatchObject({ id, name: "Shop", role: "viewer" });
  expect(await (await app.request("/api/keys", { headers: adminHeaders })).text()).not.toContain(key);
  expect(JSON.stringify(await portrait.db.prisma.apiKey.findMany())).not.toContain(key);

  await app.request(`/api/keys/${id}`, { method: "DELETE", headers: adminHeaders });
  expect((await account(headers)).status).toBe(401);
});

test("a peer key and an API key do not stand in for each other", async () => {
  const [peer, administrator] = [await create("peer"), await create("administrator")];
  const candidates = [peer.key, "configured", administrator.key, "wrong", undefined];
  const verdicts = await Promise.all(candidates.map((key) => isPeerKey(portrait, key)));
  expect(verdicts).toEqual([true, true, false, false, false]);
  expect((await account({ Authorization: `Bearer ${peer.key}` })).status).toBe(401);
});
