import { ImportHistory } from "@/components/imports/import-history";

export const metadata = { title: "Imports" };

export default function Imports() {
  return <ImportHistory />;
}
