import { NewImport } from "@/components/imports/new-import";

export const metadata = { title: "Import a file" };

export default function ImportAFile() {
  return <NewImport />;
}
