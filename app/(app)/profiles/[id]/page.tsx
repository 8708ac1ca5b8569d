export { ProfilePage as default } from "@/components/profiles/profile-page";

export const metadata = { title: "Profile" };
