import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { AS_PEER, openShop } from "@/test/shop";

test("a visitor downloads their own properties, with formulas disarmed and nothing concealed", async () => {
  const shop = await openShop();
  await shop.save("propertyType", "risk", { metadata: { systemTags: ["concealed"] } });
  await shop.saveProfile("ada", { city: "=1+1", risk: "high" });
  const get = (name, headers = { Cookie: "context-profile-id=ada" }) =>
    shop.app.request(`/cxs/client/myprofile${name}`, { headers });

  expect(await (await get(".json")).json()).toEqual({ city: "=1+1" });
  expect(await (await get("/csv")).text()).toBe("city\r\n'=1+1\r\n");
  expect(await (await get("/csv?vertical")).text()).toBe("name;value\r\ncity;'=1+1\r\n");
  expect((await get("/yaml")).headers.get("content-disposition")).toBe('attachment; filename="my-profile.yml"');
  expect([(await get("/pdf")).status, (await get("/json", {})).status]).toEqual([400, 400]);
});

/** A value in the data format of MaxMind's databases. */
function encoded(value): Buffer {
  const head = (type, size) => Buffer.from([(type << 5) | size]);
  if (typeof value === "string") return Buffer.concat([head(2, Buffer.byteLength(value)), Buffer.from(value)]);
  if (typeof value === "object")
    return Buffer.concat([head(7, Object.keys(value).length), ...Object.entries(value).flat().map(encoded)]);
  const bytes = Buffer.alloc(Number.isInteger(value) ? 4 : 8);
  if (Number.isInteger(value)) bytes.writeUInt32BE(value);
  else bytes.writeDoubleBE(value);
  return Buffer.concat([head(Number.isInteger(value) ? 6 : 3, bytes.length), bytes]);
}

/** A database of one node, which places every IPv4 address from 128.0.0.0 up and knows no other. */
async function locationsFile(place) {
  const folder = await mkdtemp(path.join(tmpdir(), "portrait-locations-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const tree = Buffer.from([0, 0, 1, 0, 0, 17]);
  const metadata = { node_count: 1, record_size: 24, ip_version: 4, binary_format_major_version: 2, build_epoch: 0 };
  const marker = Buffer.from("\xAB\xCD\xEFMaxMind.com", "latin1");
  const file = path.join(folder, "places.mmdb");
  await writeFile(file, Buffer.concat([tree, Buffer.alloc(16), encoded(place), marker, encoded(metadata)]));
  return file;
}

test("a session is placed by its address, and forwarding is believed only from a trusted proxy or a peer", async () => {
  const geoIpFile = await locationsFile({
    country: { iso_code: "PL", names: { en: "Poland" } },
    city: { geoname_id: 7, names: { en: "Gdańsk" } },
    location: { latitude: 54.35, longitude: 18.65 },
  });
  const shop = await openShop({ settings: { geoIpFile, trustedProxies: ["127.0.0.2"] } });
  let sessions = 0;
  async function placeOf(remoteAddress, headers = {}, query = "") {
    const body = JSON.stringify({ sessionId: `s${sessions++}`, requiredSessionProperties: ["*"] });
    const response = await shop.app.request(
      `/context.json${query}`,
      { method: "POST", body, headers },
      { incoming: { socket: { remoteAddress } } },
    );
    return (await response.json()).sessionProperties;
  }
  const forwarded = { "X-Forwarded-For": "192.0.2.1" };

  expect(await placeOf("192.0.2.1")).toMatchObject({
    sessionCountryCode: "PL",
    sessionCity: "Gdańsk",
    sessionCityId: 7,
    location: { lat: 54.35, lon: 18.65 },
  });
  expect(await placeOf("127.0.0.2", forwarded)).toMatchObject({ sessionCountryName: "Poland" });
  expect(await placeOf("127.0.0.1", AS_PEER, "?remoteAddr=192.0.2.1")).toMatchObject({ sessionCountryName: "Poland" });
  expect(await placeOf("127.0.0.1", forwarded, "?remoteAddr=192.0.2.1")).toEqual({});
});
