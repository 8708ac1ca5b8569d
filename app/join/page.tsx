export { Join as default } from "@/components/accounts/join";

export const metadata = { title: "Join the team" };
