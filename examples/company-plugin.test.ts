import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { all, condition, eventType } from "@/lib/conditions/wire";
import { loadPlugins } from "@/lib/server/plugins";
import { followPlugins } from "@/lib/services/definitions/workspace";
import { membershipJob } from "@/lib/services/membership/job";
import { action, count, event, openShop } from "@/test/shop";
import { secondShop } from "@/test/two-processes";

const plugins = await loadPlugins(["company-plugin.js"], import.meta.dirname);
const atWork = condition("workEmailCondition", { except: ["ours.example"] });

/** A directory that answers each request only when the test says so. */
async function openDirectory() {
  const waiting = [];
  const server = createServer((request, response) => waiting.push({ url: request.url, response })).listen(
    0,
    "127.0.0.1",
  );
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { waiting, lookUp: action("lookUpCompanyAction", { directory: `http://127.0.0.1:${server.address().port}` }) };
}

test("its condition and value types work wherever built-in ones do", async () => {
  const shop = await openShop({ plugins });
  await shop.saveProfile("stored-before", { email: "ada@rive.example" });
  await shop.saveProfile("private", { email: "bo@GMAIL.com" });
  await shop.saveSegment("work", atWork);
  await shop.save("propertyType", "website", { type: "domain" });
  const update = { "properties.email": "cy@alm.example", "properties.website": "https://www.Alm.example/about" };
  await shop.track("tracked-after", event("updateProperties", { update }));

  expect(await Promise.all(["stored-before", "private", "tracked-after"].map(shop.segmentsOf))).toEqual([
    ["work"],
    [],
    ["work"],
  ]);
  expect((await shop.propertiesOf("tracked-after")).website).toBe("alm.example");
});

test("its action awaits a server and then changes the profile, holding up nobody else and asking once", async () => {
  const shop = await openShop({ plugins });
  const { waiting, lookUp } = await openDirectory();
  await shop.saveRule("look-up", all(eventType("signup"), atWork), [count("before"), lookUp, count("after")]);
  await shop.saveProfile("ada", { email: "ada@rive.example" });

  const signup = shop.track("ada", event("signup"));
  await expect.poll(() => waiting).toHaveLength(1);
  const next = shop.context({ profileId: "ada", requiredProfileProperties: ["company"] });
  await shop.track("bo", event("signup"));
  expect(await shop.eventsOf("ada")).toEqual([]);
  waiting[0].response.end(JSON.stringify({ name: "Atelier Rive", employees: 12 }));
  await signup;

  expect(await shop.propertiesOf("ada")).toMatchObject({ company: "Atelier Rive", employees: 12, before: 1, after: 1 });
  expect((await next).profileProperties).toEqual({ company: "Atelier Rive" });
  expect(waiting.map(({ url }) => url)).toEqual(["/rive.example"]);
});

test("a lookup that fails is recorded, and the rest of the rule runs", async () => {
  const shop = await openShop({ plugins });
  const { waiting, lookUp } = await openDirectory();
  await shop.saveRule("look-up", eventType("signup"), [lookUp, count("after")]);
  await shop.saveProfile("ada", { email: "ada@rive.example" });

  const signup = shop.track("ada", event("signup"));
  await expect.poll(() => waiting).toHaveLength(1);
  waiting[0].response.writeHead(502).end();
  await signup;

  expect((await shop.propertiesOf("ada")).after).toBe(1);
  expect((await shop.portrait.db.prisma.ruleRun.findFirst()).failures).toMatchObject([
    { message: "The directory answered 502" },
  ]);
});

test("missingPlugins follows its presence, and what needs it does nothing meanwhile", async () => {
  const without = await openShop();
  await without.saveProfile("ada", { email: "ada@rive.example" });
  await expect(without.saveSegment("work", atWork)).rejects.toThrow(
    'condition.type: "workEmailCondition" is not a known',
  );
  await without.save("segment", "work", { condition: atWork, metadata: { missingPlugins: true } });
  await without.saveRule("rule", eventType("ping"), [
    count("runs"),
    action("lookUpCompanyAction", { directory: "unused" }),
  ]);
  await without.track("ada", event("ping"));
  expect((await without.propertiesOf("ada")).runs).toBeUndefined();

  async function afterStartOf({ portrait }) {
    await followPlugins(portrait);
    await membershipJob.run(portrait, portrait.closing);
    const catalog = await portrait.catalog.latest();
    const flags = [catalog.get("segment", "work"), catalog.get("rule", "rule")].map(
      ({ metadata }) => metadata.missingPlugins,
    );
    return [flags, await without.segmentsOf("ada")];
  }
  expect(await afterStartOf(await secondShop(without, { plugins }))).toEqual([[false, false], ["work"]]);
  expect(await afterStartOf(without)).toEqual([[true, true], []]);
});
