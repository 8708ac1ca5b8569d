export { SegmentsPage as default } from "@/components/segments/segments-page";

export const metadata = { title: "Segments" };
