export { TrackPage as default } from "@/components/welcome/track-page";

export const metadata = { title: "Track your site" };
