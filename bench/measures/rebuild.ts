import sql from "sql-template-tag";
import { call } from "../api";
import { type Figure, millisecondsOf } from "../figures";
import { type Served, settle, untilRebuilt } from "../store";
import { has, segment } from "../store/definitions";
import { trafficTo } from "./tracking";

/** Three of the ten countries. */
const COUNTRIES = ["DE", "FR", "GB"];

export async function* measureRebuild(store: Served): AsyncGenerator<Figure> {
  const { server, db, people } = store;
  async function rebuild(id: string): Promise<void> {
    await call(server, "/cxs/segments", segment(id, has("country", "in", COUNTRIES)));
    await untilRebuilt(db);
  }

  await settle(store);
  const baseline = await millisecondsOf(() =>
    db.query(sql`
      INSERT INTO memberships (profile_id, segment_id, since)
      SELECT id, 'plain', now() FROM profiles WHERE properties ->> 'country' = ANY (${COUNTRIES})`),
  );
  await db.query(sql`DELETE FROM memberships WHERE segment_id = 'plain'`);
  await settle(store);
  const portrait = await millisecondsOf(() => rebuild("quiet"));
  yield { work: "Rebuild of a segment of 30%, against INSERT … SELECT", unit: "ms", portrait, baseline, atMost: 3 };

  const traffic = trafficTo(server, { storedPeople: people });
  await traffic.warmUp();
  const undisturbed = await traffic.throughput();
  const { perSecond } = await traffic.send({ until: rebuild("busy") });
  yield {
    work: "Tracking during that rebuild, against before it",
    unit: "/s",
    portrait: perSecond,
    baseline: undisturbed,
    atLeast: 0.4,
  };
}
