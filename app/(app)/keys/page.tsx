import { KeysPage } from "@/components/keys/keys-page";

export const metadata = { title: "Keys" };

export default function Page() {
  return <KeysPage />;
}
