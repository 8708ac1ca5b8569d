import { z } from "zod";
import { campaign } from "./definitions";

const goalStat = z.object({
  key: z.string().optional(),
  startCount: z.int().describe("Sessions that started the goal"),
  targetCount: z.int().describe("Sessions that reached it"),
  conversionRate: z.number().describe("From 0 to 1"),
  percentage: z.number().describe("The bucket's share of all that reached the goal, from 0 to 1"),
});

export const goalReport = z.object({ globalStats: goalStat, split: z.array(goalStat) });
export type GoalReport = z.output<typeof goalReport>;

export const campaignDetail = z.object({
  campaign,
  engagedProfiles: z.int(),
  campaignSessionViews: z.int().describe("Sessions that entered the campaign"),
  campaignSessionSuccess: z.int().describe("Those of them that reached the primary goal"),
  numberOfGoals: z.int(),
  conversionRate: z.number().describe("From 0 to 1"),
});
export type CampaignDetail = z.output<typeof campaignDetail>;
