export { TeamPage as default } from "@/components/team/team-page";

export const metadata = { title: "Team" };
