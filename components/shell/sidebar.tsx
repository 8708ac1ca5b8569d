import clsx from "clsx";
import { Search } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { AccountMenu } from "@/components/accounts/account-menu";
import { ScopeSwitcher } from "@/components/scopes/scope-switcher";
import { allows, usePermissions } from "@/components/ui/access";
import { Logo } from "./logo";
import { type Destination, NAVIGATION } from "./navigation";

function PageLink({ page: { label, href, icon: Icon, tabs }, onNavigate }: { page: Destination; onNavigate?(): void }) {
  const pathname = usePathname();
  const current = pathname === href || pathname.startsWith(`${href}/`) || tabs?.some((tab) => tab.href === pathname);
  return (
    <Link
      href={href}
      onClick={onNavigate}
      aria-current={current ? "page" : undefined}
      className={clsx(
        "flex h-[31.5px] items-center gap-2 rounded-lg border px-1.75",
        current ? "bg-surface font-medium" : "border-transparent text-ink-soft hover:bg-line/60 hover:text-ink",
      )}
    >
      <Icon className="size-[15px]" />
      {label}
    </Link>
  );
}

export function Sidebar({ onSearch, onNavigate }: { onSearch(): void; onNavigate?(): void }) {
  const permissions = usePermissions();
  const sections = NAVIGATION.map(({ heading, pages }) => ({
    heading,
    pages: pages.filter(({ needs }) => allows(permissions, needs)),
  })).filter(({ pages }) => pages.length > 0);
  return (
    <nav aria-label="Main" className="flex h-full w-52 flex-col overflow-y-auto border-r bg-sidebar p-2.5 *:shrink-0">
      <div className="px-2 pt-1.5 pb-3.5">
        <Logo />
      </div>
      <button
        type="button"
        className="control mb-1.75 flex items-center gap-2 text-ink-soft hover:text-ink"
        onClick={onSearch}
      >
        <Search className="size-[15px]" />
        Search
        <kbd className="ml-auto font-sans text-xs max-md:hidden">Ctrl K</kbd>
      </button>
      {sections.map(({ heading = "", pages }) => (
        <div key={heading}>
          {heading && <p className="px-2 pt-4 pb-1 font-medium text-[11px]/4 text-muted">{heading}</p>}
          {pages.map((page) => (
            <PageLink key={page.href} page={page} onNavigate={onNavigate} />
          ))}
        </div>
      ))}
      <div className="mt-auto flex flex-col gap-1.5 pt-4">
        <ScopeSwitcher />
        <AccountMenu />
      </div>
    </nav>
  );
}
