export { SegmentPage as default } from "@/components/segments/segment-page";

export const metadata = { title: "Segment" };
