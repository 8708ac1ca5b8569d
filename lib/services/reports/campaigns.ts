import { all } from "@/lib/conditions/wire";
import { type Collection, profiles, sessions } from "@/lib/db/search/collections";
import type { Condition } from "@/lib/model/condition";
import type { Campaign } from "@/lib/model/definitions";
import type { PartialList, Query } from "@/lib/model/query";
import type { CampaignDetail } from "@/lib/model/report";
import type { Portrait } from "../portrait";
import { readDefinition, searchDefinitions } from "../search/definitions";
import { count } from "../search/search";
import { enteredCampaign, reachedGoal, share } from "./markers";

async function detail(portrait: Portrait, campaign: Campaign, signal?: AbortSignal): Promise<CampaignDetail> {
  const { itemId, primaryGoal } = campaign;
  const countOf = (items: Collection<unknown>, condition: Condition) => count(portrait, items, { condition }, signal);
  const entered = enteredCampaign(itemId);
  // Counted in this order, the successes are among the sessions even while visitors keep coming.
  const successes = primaryGoal ? await countOf(sessions, all(entered, reachedGoal(primaryGoal))) : 0;
  const entries = await countOf(sessions, entered);
  const goals = (await portrait.catalog.latest()).list("goal");
  return {
    campaign,
    engagedProfiles: await countOf(profiles, entered),
    campaignSessionViews: entries,
    campaignSessionSuccess: successes,
    numberOfGoals: goals.filter(({ campaignId }) => campaignId === itemId).length,
    conversionRate: share(successes, entries),
  };
}

/** Undefined for an unknown campaign. */
export async function reportCampaign(portrait: Portrait, id: string, signal?: AbortSignal) {
  const campaign = await readDefinition(portrait, "campaign", id);
  return campaign && detail(portrait, campaign, signal);
}

export async function reportCampaigns(
  portrait: Portrait,
  query: Query,
  signal?: AbortSignal,
): Promise<PartialList<CampaignDetail>> {
  const page = await searchDefinitions(portrait, "campaign", query);
  const list: CampaignDetail[] = [];
  for (const campaign of page.list) list.push(await detail(portrait, campaign, signal));
  return { ...page, list };
}
