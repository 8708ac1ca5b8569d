export { CampaignPage as default } from "@/components/campaigns/campaign-page";

export const metadata = { title: "Campaign" };
