export { NewCampaignPage as default } from "@/components/campaigns/campaign-page";

export const metadata = { title: "New campaign" };
