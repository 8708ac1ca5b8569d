export { NewPlanPage as default } from "@/components/scoring/plan-page";

export const metadata = { title: "New scoring plan" };
