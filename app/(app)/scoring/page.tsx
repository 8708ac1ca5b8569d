export { PlansPage as default } from "@/components/scoring/plans-page";

export const metadata = { title: "Scoring plans" };
