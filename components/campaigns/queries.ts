import { api, byId, unwrap } from "@/components/api/client";
import { useLiveFigures } from "@/components/api/use-live-figures";
import { useScope } from "@/components/scopes/use-scope";
import type { CampaignResults } from "@/lib/services/campaigns/report";

/** Asks for nothing while the campaign has no id. */
export function useCampaignResults(id: string) {
  const query = { scope: useScope() };
  return useLiveFigures<CampaignResults>(
    ["campaigns", id, "report", query],
    (options) => unwrap(api.campaigns[":id"].report.$get({ ...byId(id), query }, options)),
    id !== "",
  );
}

export function useCampaignFigures(ids: string[]) {
  const json = { ids, scope: useScope() };
  return useLiveFigures(
    ["campaigns", "figures", json],
    (options) => unwrap(api.campaigns.figures.$post({ json }, options)),
    ids.length > 0,
  );
}
