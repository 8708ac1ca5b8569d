"use client";

import { Menu } from "lucide-react";
import { usePathname } from "next/navigation";
import { type ReactNode, useCallback, useMemo, useState } from "react";
import { useAccount } from "@/components/accounts/requests";
import { useWorkspace } from "@/components/settings/use-workspace";
import { PermissionsContext, useCan } from "@/components/ui/access";
import { IconButton } from "@/components/ui/button";
import { DatesContext, datesIn } from "@/components/ui/dates";
import { Modal, ModalTitle } from "@/components/ui/dialog";
import { ErrorState } from "@/components/ui/states";
import { Logo } from "./logo";
import { ForbiddenPage } from "./lost-pages";
import { PAGES, SHORTCUTS } from "./navigation";
import { Palette, usePaletteKey } from "./palette";
import { Sidebar } from "./sidebar";

/** Holds a page back until the role and the time zone are known, so that nothing is first drawn wrong. */
function InWorkspace({ children }: { children: ReactNode }) {
  const { data, error, refetch } = useWorkspace();
  const timeZone = data?.timeZone;
  const dates = useMemo(() => timeZone && datesIn(timeZone), [timeZone]);
  const account = useAccount();
  const pathname = usePathname();
  const page = [...SHORTCUTS, ...PAGES].find(({ href }) => href === pathname);
  const isAllowed = useCan(page?.needs);
  if (!dates) return error && <ErrorState error={error} onRetry={refetch} />;
  if (!account.data) return account.error && <ErrorState error={account.error} onRetry={account.refetch} />;
  if (page && !isAllowed) return <ForbiddenPage title={page.label} />;
  return <DatesContext value={dates}>{children}</DatesContext>;
}

function Frame({ children }: { children: ReactNode }) {
  const [layer, setLayer] = useState<"drawer" | "palette">();
  const close = () => setLayer(undefined);
  const search = useCallback(() => setLayer("palette"), []);
  usePaletteKey(search);
  return (
    <div className="flex min-h-dvh flex-col md:pl-52">
      <a href="#content" className="floating fixed top-2 left-2 -translate-y-20 px-3 py-2 focus:translate-y-0">
        Skip to content
      </a>
      <div className="fixed inset-y-0 left-0 hidden md:block">
        <Sidebar onSearch={search} />
      </div>
      <header className="flex h-12 items-center gap-2 border-b bg-sidebar px-2 md:hidden">
        <IconButton icon={Menu} size="md" label="Open menu" onClick={() => setLayer("drawer")} />
        <Logo />
      </header>
      {layer === "palette" && <Palette onClose={close} />}
      {layer === "drawer" && (
        <Modal onClose={close} className="inset-y-0 left-0 outline-none">
          <ModalTitle className="sr-only">Menu</ModalTitle>
          <Sidebar onSearch={search} onNavigate={close} />
        </Modal>
      )}
      <main id="content" className="flex min-w-0 grow flex-col">
        <InWorkspace>{children}</InWorkspace>
      </main>
    </div>
  );
}

export function AppShell({ children }: { children: ReactNode }) {
  return (
    <PermissionsContext value={useAccount().data?.permissions ?? []}>
      <Frame>{children}</Frame>
    </PermissionsContext>
  );
}
