export { NewGoalPage as default } from "@/components/goals/goal-page";

export const metadata = { title: "New goal" };
