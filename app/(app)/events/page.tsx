export { EventsPage as default } from "@/components/events/events-page";

export const metadata = { title: "Events" };
