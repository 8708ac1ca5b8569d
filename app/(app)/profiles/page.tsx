export { ProfilesPage as default } from "@/components/profiles/list/profiles-page";

export const metadata = { title: "Profiles" };
