export { NewSegmentPage as default } from "@/components/segments/segment-page";

export const metadata = { title: "New segment" };
