export { CampaignsPage as default } from "@/components/campaigns/campaigns-page";

export const metadata = { title: "Campaigns" };
