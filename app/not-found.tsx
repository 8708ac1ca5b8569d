import { AppShell } from "@/components/shell/app-shell";
import { MissingPage } from "@/components/shell/lost-pages";

export default function NotFound() {
  return (
    <AppShell>
      <MissingPage />
    </AppShell>
  );
}
