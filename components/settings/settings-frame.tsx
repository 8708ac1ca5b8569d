import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { SETTINGS_PAGES } from "@/components/shell/navigation";
import { Page } from "@/components/ui/page";

/** The pages of an administrator, side by side as tabs. */
export function SettingsFrame({ actions, children }: { actions?: ReactNode; children: ReactNode }) {
  const pathname = usePathname();
  return (
    <Page flush title="Settings" actions={actions}>
      <nav
        aria-label="Settings"
        className="flex shrink-0 gap-5 overflow-x-auto bg-surface px-4 shadow-[inset_0_-1px_var(--color-line)] md:px-6"
      >
        {[{ label: "General", href: "/settings" }, ...SETTINGS_PAGES].map(({ label, href }) => (
          <Link
            key={href}
            href={href}
            aria-current={href === pathname ? "page" : undefined}
            className="flex h-9.5 items-center whitespace-nowrap border-transparent border-b-2 text-muted -outline-offset-2 hover:text-ink aria-[current]:border-accent aria-[current]:font-medium aria-[current]:text-ink"
          >
            {label}
          </Link>
        ))}
      </nav>
      <div className="flex flex-col gap-3.5 p-4 md:px-6 md:py-5">{children}</div>
    </Page>
  );
}
