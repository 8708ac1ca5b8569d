import { expect } from "@playwright/test";
import sql, { type Sql } from "sql-template-tag";
import { did, eventType, profileProperty } from "@/lib/conditions/wire";
import { openDatabase } from "@/lib/db/database";
import type { Teardown } from "@/lib/server/teardown";
import { CatalogCache } from "@/lib/services/definitions/catalog-cache";
import { outdatedPeople } from "@/test/fresh-evaluation";
import { countWaitingForLocks } from "@/test/postgres";
import { spawnPortrait } from "@/test/server";
import { apiAt } from "./api";
import { ADMIN, PEER_KEY } from "./server";
import { startTraffic } from "./traffic";

export const eventually = (read) => expect.poll(read, { intervals: [50] });

async function defineShop(api) {
  const actions = [{ type: "incrementPropertyAction", parameterValues: { propertyName: "purchases" } }];
  const isKeen = profileProperty("properties.purchases", "greaterThan", 3);
  await api.post("/cxs/rules", { metadata: { id: "count" }, condition: eventType("purchase"), actions });
  await api.post("/cxs/segments", { metadata: { id: "keen" }, condition: isKeen });
  await api.post("/cxs/segments", { metadata: { id: "loyal" }, condition: did("purchase", { minimumEventCount: 5 }) });
  await api.post("/cxs/scoring", { metadata: { id: "worth" }, elements: [{ condition: isKeen, value: 10 }] });
}

/** A shop under steady traffic, on server processes that a test may start and end. `db` looks on from outside. */
export async function openBusyShop(teardown: Teardown, databaseUrl: string, env = {}) {
  const db = openDatabase(databaseUrl, () => {});
  teardown.add(() => db.close());
  const servers = [];

  /** With `instead`, its traffic goes to the new server. */
  async function startServer({ instead } = {}) {
    const started = spawnPortrait({
      DATABASE_URL: databaseUrl,
      PORTRAIT_PEER_KEY: PEER_KEY,
      PORTRAIT_ADMIN_PASSWORD: ADMIN.password,
      ...env,
    });
    teardown.add(() => started.stop("SIGKILL"));
    const url = await started.ready();
    const server = { ...started, url, api: apiAt(url) };
    servers[instead ? servers.indexOf(instead) : servers.length] = server;
    return server;
  }

  const server = await startServer();
  await defineShop(server.api);
  const traffic = startTraffic(() => servers.map(({ url }) => url));
  teardown.add(traffic.stop);

  return {
    db,
    server,
    traffic,
    startServer,

    /** Runs `work` while a row is inserted and not committed, so that whoever wants the same key stands still there. */
    async holding(insert: Sql, work: (someoneWaits: () => Promise<void>) => Promise<void>) {
      const client = await db.pool.connect();
      try {
        await client.query("BEGIN");
        await client.query(insert.text, insert.values);
        await work(() => eventually(() => countWaitingForLocks(databaseUrl)).toBeGreaterThan(0));
      } finally {
        await client.query("ROLLBACK").finally(() => client.release());
      }
    },

    /** Tracking works, no purchase is lost or doubled, and all that follows from them is right. Ends the traffic. */
    async expectIntact() {
      await traffic.flows();
      await traffic.stop();
      const rows = await db.query(sql`SELECT properties ->> 'order' AS id FROM events WHERE type_key = 'purchase'`);
      const stored = new Set(rows.map(({ id }) => id));
      expect(traffic.acknowledged.filter((order) => !stored.has(order))).toEqual([]);
      expect(rows).toHaveLength(stored.size);
      const [{ counted }] = await db.query(sql`SELECT sum((properties -> 'purchases')::int) AS counted FROM profiles`);
      expect(counted).toBe(stored.size);

      await eventually(() => db.prisma.rebuild.count()).toBe(0);
      const { catalog } = (await CatalogCache.open(db, [])).cached;
      expect(await outdatedPeople(db, catalog, Date.now())).toEqual([]);
    },
  };
}
