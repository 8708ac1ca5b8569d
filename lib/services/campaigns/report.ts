import { all, any } from "@/lib/conditions/wire";
import type { Queryable } from "@/lib/db/database";
import { countByPeriod, countOwners, countSessions, spanOf } from "@/lib/db/reports/conversions";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { type Campaign, type CampaignEvent, spanOfCampaign } from "@/lib/model/definitions";
import { NotFoundError } from "@/lib/model/errors";
import { DAY, parseInstant } from "@/lib/model/instant";
import { nameOf } from "@/lib/model/item";
import { conversionOf } from "../goals/conversion";
import { type ReportFilter, selectSessions, testsOf } from "../goals/funnel";
import { periodsBetween } from "../goals/timeline";
import type { Portrait } from "../portrait";
import { enteredCampaign, reachedGoal } from "../reports/markers";
import { totals } from "../totals";

/** The sessions that entered a campaign, and those of them that reached its primary goal. */
function stepsOf({ itemId, primaryGoal }: Campaign) {
  const entered = enteredCampaign(itemId);
  return [entered, all(entered, primaryGoal ? reachedGoal(primaryGoal) : any())];
}

/** The cost is that of the whole campaign, so it says nothing of the conversions in a part of its time or of its scopes. */
function figuresOf({ cost, metadata }: Campaign, { days, scope }: ReportFilter, sessions?: number, conversions = 0) {
  const isWhole = !days && (!scope || scope === metadata.scope);
  const isKnown = cost != null && conversions > 0 && isWhole;
  return { ...conversionOf(sessions, conversions), costPerConversion: isKnown ? cost / conversions : null };
}

/** The notes in order of time. `period` is where the timeline has one, or -1. */
function notesOf(
  catalog: Catalog,
  campaignId: string,
  timeZone: string,
  { starts, end }: { starts: number[]; end: number },
) {
  function noteOf(note: CampaignEvent) {
    const at = parseInstant(note.eventDate, note.timezone || timeZone);
    const period = at !== undefined && at < end ? starts.findLastIndex((start) => start <= at) : -1;
    return { definition: note, at, period };
  }
  return catalog
    .list("campaignevent")
    .filter((note) => note.campaignId === campaignId)
    .map(noteOf)
    .sort((a, b) => (a.at ?? 0) - (b.at ?? 0));
}

export async function campaignResults(portrait: Portrait, id: string, filter: ReportFilter, signal?: AbortSignal) {
  const catalog = await portrait.catalog.latest();
  const campaign = catalog.get("campaign", id);
  if (!campaign) throw new NotFoundError(`There is no campaign "${id}"`);
  const { timeZone, ...dates } = spanOfCampaign(campaign, catalog.timeZone);
  const goals = catalog.list("goal").filter((goal) => goal.campaignId === id || goal.itemId === campaign.primaryGoal);

  const db = portrait.db.bounded({ signal });
  const entered = await selectSessions(portrait, filter, enteredCampaign(id));
  const { now } = entered.moment;
  const steps = await testsOf(portrait, stepsOf(campaign));
  const ofGoals = await testsOf(
    portrait,
    goals.map(({ itemId }) => reachedGoal(itemId)),
  );
  const [[sessions, conversions, ...reached], [people = 0, peopleConverted = 0], span] = await Promise.all([
    countSessions(db, entered, [...steps, ...ofGoals]),
    countOwners(db, entered, steps),
    spanOf(db, entered),
  ]);

  // The chart covers the campaign's run so far, and any sessions from when it had other dates.
  const end = Math.min(now, dates.end ?? now);
  const start = Math.min(span.first ?? end, dates.start ?? end);
  const first = filter.days ? Math.max(start, now - filter.days * DAY) : start;
  const axis = periodsBetween(first, Math.max(span.last ?? end, end), timeZone);
  const periods = await countByPeriod(db, entered, steps, axis.starts);

  return {
    ...figuresOf(campaign, filter, sessions, conversions),
    people,
    peopleConverted,
    goals: goals.map((goal, index) => ({
      id: goal.itemId,
      name: nameOf(goal),
      /** False for a primary goal that is not the campaign's own. */
      belongs: goal.campaignId === id,
      ...conversionOf(sessions, reached[index]),
    })),
    timeline: {
      unit: axis.unit,
      timeZone,
      periods: periods.map(({ start, counts }) => ({ start, ...conversionOf(...counts) })),
    },
    notes: notesOf(catalog, id, timeZone, axis),
  };
}

export type CampaignResults = Awaited<ReturnType<typeof campaignResults>>;

/** The conversion of many campaigns from one scan. Unknown ids are left out. */
export async function campaignFigures(portrait: Portrait, ids: string[], filter: ReportFilter, signal?: AbortSignal) {
  const catalog = await portrait.catalog.latest();
  const campaigns = ids.flatMap((id) => catalog.get("campaign", id) ?? []);
  const tests = await testsOf(portrait, campaigns.flatMap(stepsOf));
  async function count(db: Queryable) {
    const counts = await countSessions(db, await selectSessions(portrait, filter), tests);
    return {
      campaigns: campaigns.map((campaign, index) => ({
        id: campaign.itemId,
        ...figuresOf(campaign, filter, counts[2 * index], counts[2 * index + 1]),
      })),
    };
  }
  return totals(portrait, { key: ["campaign figures", ids, filter], count, signal });
}
