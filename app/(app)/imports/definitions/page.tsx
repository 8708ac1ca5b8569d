import { BundlePage } from "@/components/imports/bundle-page";

export const metadata = { title: "Import and export definitions" };

export default function Definitions() {
  return <BundlePage />;
}
