export { GoalsPage as default } from "@/components/goals/goals-page";

export const metadata = { title: "Goals" };
