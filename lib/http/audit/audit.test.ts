import sql, { raw } from "sql-template-tag";
import { expect, test } from "vitest";
import { trimAuditLog } from "@/lib/db/audit";
import { recordAudit } from "@/lib/services/audit/record";
import { openTeam } from "@/test/team";
import { can } from "../access";
import { createApp } from "../app";
import { DESCRIPTIONS } from "./descriptions";

const everyone = { type: "matchAllCondition", parameterValues: {} };

test("changes, exports and erasures are recorded with their author; reads and refusals are not", async () => {
  const { admin, caller, audit } = await openTeam();
  const robot = caller({
    Authorization: `Bearer ${(await admin("POST /api/keys", { name: "Robot", role: "marketer" })).body.key}`,
  });
  await robot("POST /cxs/segments", { metadata: { id: "all", name: "Everyone" }, condition: everyone });
  await robot("POST /cxs/segments", { metadata: { id: "broken" }, condition: { type: "unknown" } });
  await Promise.all(["a", "b", "c"].map((itemId) => robot("POST /cxs/profiles", { itemId })));
  await robot("GET /cxs/profiles/a");
  expect(await audit("?search=saved")).toEqual(["Robot: Saved a profile x3"]);
  await robot("GET /api/exports/profiles?segment=all");
  await robot("DELETE /api/privacy/profiles/a");
  await admin("DELETE /cxs/profiles/a?purgeAll=true");
  await admin("PATCH /api/definitions/segment/all", { enabled: false });
  await robot("DELETE /cxs/segments/all");
  await admin("PUT /api/privacy/retention", { eventDays: 30, sessionDays: null, anonymousProfileDays: null });

  expect(await audit()).toEqual([
    "admin: Created the key Robot (Role marketer)",
    "Robot: Created the segment Everyone (Version 1)",
    "Robot: Saved a profile x3",
    "Robot: Exported profiles (Segment “Everyone”, every column, csv)",
    "admin: Erased a person",
    "admin: Switched off the segment Everyone (Version 2)",
    "Robot: Deleted the segment Everyone",
    "admin: Changed retention (Events 30 days, sessions for ever, anonymous profiles for ever)",
  ]);
  expect(await audit("?category=erasure")).toEqual(["admin: Erased a person"]);
  expect(await audit("?search=%25")).toEqual([]);
  const { next } = (await admin("GET /api/audit?limit=7")).body;
  expect(await audit(`?after=${next}`)).toEqual(["admin: Created the key Robot (Role marketer)"]);
});

test("an erased person leaves the entries about them, and no trace in them", async () => {
  const { admin, portrait } = await openTeam();
  await admin("POST /cxs/profiles", { itemId: "lovelace-1", properties: { email: "lovelace@example.com" } });
  await admin("POST /cxs/profiles", { itemId: "lovelace-2" });
  await admin("POST /cxs/profiles/lovelace-1/aliases/lovelace-alias");
  const change = { kind: "setProperty", path: "properties.lastName", value: "Lovelace" };
  await admin("POST /api/profiles/changes", { ids: ["lovelace-2"], change });
  await admin("POST /api/profiles/lovelace-1/merges", { otherId: "lovelace-2" });
  await admin("GET /api/privacy/profiles/lovelace-alias/download");
  await admin("GET /api/exports/profiles?search=lovelace&ids=lovelace-1");
  await admin("DELETE /cxs/profiles/lovelace-1/aliases/lovelace-alias");
  const entries = async () => (await admin("GET /api/audit")).body.entries;
  const named = async () => (await entries()).filter(({ people }) => people.length > 0).map(({ action }) => action);
  expect(await named()).toEqual(["Downloaded a person’s data", "Merged two profiles", "Set a property of a profile"]);
  const { length } = await entries();

  await admin("DELETE /api/privacy/profiles/lovelace-1");
  expect([(await entries()).length, await named()]).toEqual([length + 1, []]);
  for (const table of ["audit_entries", "audit_people"]) {
    expect(await portrait.db.query(sql`SELECT * FROM ${raw(table)} t WHERE t::text ILIKE '%lovelace%'`)).toEqual([]);
  }
});

test("a route that nobody described is recorded all the same, and every description has its route", async () => {
  const { portrait, adminHeaders, audit } = await openTeam();
  const app = createApp(portrait).post("/api/new/:id", can("profiles:write"), (c) => c.body(null, 204));
  await app.request("/api/new/ada", { method: "POST", headers: adminHeaders });
  expect(await audit()).toEqual(["admin: Called POST /api/new/:id"]);

  const routes = app.routes.map(({ method, path }) => `${method} ${path}`);
  expect(Object.keys(DESCRIPTIONS).filter((route) => !routes.includes(route))).toEqual([]);
});

test("an export that cannot be recorded does not leave", async () => {
  const { admin, portrait } = await openTeam();
  portrait.log.level = "silent";
  await admin("POST /cxs/profiles", { itemId: "ada" });
  await portrait.db.query(sql`ALTER TABLE audit_entries ADD CHECK (category <> 'export')`);
  const { status, body } = await admin("GET /api/exports/profiles");
  expect([status, Object.keys(body)]).toEqual([500, ["errorMessage"]]);
});

test("the log is bounded by age, and by a number for each category", async () => {
  const { portrait, clock, audit } = await openTeam();
  const record = (category, action) => recordAudit(portrait, { actor: "ada", category, action });
  await record("export", "old");
  clock.advance({ days: 1 });
  await record("export", "kept");
  for (const action of ["1", "2", "3"]) await record("change", action);
  await trimAuditLog(portrait.db, { before: clock.now(), rows: 2 }, new AbortController().signal);
  expect(await audit()).toEqual(["ada: kept", "ada: 2", "ada: 3"]);
});
