import { ImportPage } from "@/components/imports/import-page";

export const metadata = { title: "Import" };

export default async function Import({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <ImportPage key={id} id={id} />;
}
