export { GoalPage as default } from "@/components/goals/goal-page";

export const metadata = { title: "Goal" };
