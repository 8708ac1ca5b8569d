import { z } from "zod";
import {
  countActivePeople,
  countCampaignSessions,
  countGoalsReached,
  countSegmentMembers,
  eventsByTypeAndBucket,
  newPeopleByBucket,
  sessionsByBucket,
} from "@/lib/db/browse/activity";
import type { Queryable } from "@/lib/db/database";
import { countProfiles } from "@/lib/db/segments/figures";
import type { Campaign, Definition } from "@/lib/model/definitions";
import { parseInstant } from "@/lib/model/instant";
import { identifier, nameOf, SYSTEM_SCOPE } from "@/lib/model/item";
import type { Portrait } from "../portrait";
import { totals } from "../totals";
import { momentOf } from "./filter";
import { bucketsOf, periodField } from "./periods";

export const overviewQuery = z.object({ scope: identifier.optional(), period: periodField });

const TOP = 6;

const ranked = (definitions: Definition[], counts: Map<string, number>) =>
  definitions
    .map((definition) => ({
      id: definition.itemId,
      name: nameOf(definition),
      count: counts.get(definition.itemId) ?? 0,
    }))
    .sort((a, b) => b.count - a.count || a.name.localeCompare(b.name, "en"))
    .slice(0, TOP);

function isRunning({ startDate, endDate, timezone }: Campaign, { now, timeZone }: { now: number; timeZone: string }) {
  const instantOf = (date: unknown) => parseInstant(date, timezone || timeZone);
  return (instantOf(startDate) ?? -Infinity) <= now && now < (instantOf(endDate) ?? Infinity);
}

type Wanted = z.output<typeof overviewQuery>;

async function countOverview(portrait: Portrait, db: Queryable, { scope, period }: Wanted) {
  const [catalog, moment] = await Promise.all([portrait.catalog.latest(), momentOf(portrait)]);
  const buckets = bucketsOf(period, moment);
  const isShown = ({ metadata }: Definition) =>
    metadata.enabled && !metadata.hidden && (!scope || [scope, SYSTEM_SCOPE].includes(metadata.scope || SYSTEM_SCOPE));
  const campaigns = catalog.list("campaign").filter((campaign) => isShown(campaign) && isRunning(campaign, moment));

  const [people, activePeople, newPeople, sessions, types, members, goals, entries] = await Promise.all([
    countProfiles(db),
    countActivePeople(db, buckets, scope),
    newPeopleByBucket(db, buckets),
    sessionsByBucket(db, buckets, scope),
    eventsByTypeAndBucket(db, buckets, { scope }),
    countSegmentMembers(db),
    countGoalsReached(db, buckets, scope),
    countCampaignSessions(
      db,
      buckets,
      campaigns.map(({ itemId }) => itemId),
      scope,
    ),
  ]);
  return {
    period,
    starts: buckets.starts,
    people,
    activePeople,
    newPeople,
    sessions,
    events: buckets.starts.map((_, index) => types.reduce((sum, { counts }) => sum + (counts[index] ?? 0), 0)),
    eventTypes: types.slice(0, TOP).map(({ eventType, total }) => ({ id: eventType, count: total })),
    segments: ranked(catalog.list("segment").filter(isShown), members),
    goals: ranked(catalog.list("goal").filter(isShown), goals),
    campaigns: ranked(campaigns, entries),
  };
}

/** A scope narrows activity and definitions. People belong to no scope. */
export const readOverview = (portrait: Portrait, wanted: Wanted, signal?: AbortSignal) =>
  totals(portrait, { key: ["overview", wanted], count: (db) => countOverview(portrait, db, wanted), signal });
