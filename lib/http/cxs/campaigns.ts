import { campaignEvent } from "@/lib/model/definitions";
import { partialList, query } from "@/lib/model/query";
import { campaignDetail } from "@/lib/model/report";
import { reportCampaign, reportCampaigns } from "@/lib/services/reports/campaigns";
import { searchDefinitions } from "@/lib/services/search/definitions";
import { definitionRoutes } from "./definitions";
import { get, post, READ, READ_PEOPLE } from "./operation";

const shared = definitionRoutes("/campaigns", "campaign", "campaign");
const notes = definitionRoutes("/campaigns/event", "campaignevent", "dated note on a campaign");

export const campaigns = [
  shared.list,
  shared.save,
  shared.read,
  shared.delete,
  shared.queryBare,
  get(
    "/campaigns/:id/detailed",
    { ...READ_PEOPLE, summary: "Read a campaign with its results", returns: campaignDetail.optional() },
    ({ portrait, params, signal }) => reportCampaign(portrait, params.id, signal),
  ),
  post(
    "/campaigns/query/detailed",
    {
      ...READ_PEOPLE,
      summary: "Search campaigns with their results",
      body: query,
      returns: partialList(campaignDetail),
    },
    ({ portrait, body, signal }) => reportCampaigns(portrait, body, signal),
  ),
  notes.save,
  notes.delete,
  post(
    "/campaigns/events/query",
    { ...READ, summary: "Search the dated notes on campaigns", body: query, returns: partialList(campaignEvent) },
    ({ portrait, body }) => searchDefinitions(portrait, "campaignevent", body),
  ),
];
