import { sessionProperty } from "@/lib/conditions/wire";
import { campaignMarker, goalMarker } from "@/lib/engine/rules/generated";

// Conditions on the marks that goals and campaigns leave. A search reads them from sessions and profiles alike.

export const startedGoal = (goalId: string) => sessionProperty(goalMarker(goalId, "Start"), "exists");
export const reachedGoal = (goalId: string) => sessionProperty(goalMarker(goalId, "Target"), "exists");
export const enteredCampaign = (campaignId: string) => sessionProperty(campaignMarker(campaignId), "exists");

export const share = (part: number, whole: number) => (whole > 0 ? part / whole : 0);
