export { PlanPage as default } from "@/components/scoring/plan-page";

export const metadata = { title: "Scoring plan" };
