"use client";

import clsx from "clsx";
import Link from "next/link";
import { type ReactNode, useId } from "react";
import { type Tab, Tabs } from "./tabs";

interface PageHeaderProps {
  title: ReactNode;
  /** The list this page belongs to: "Segments / ". */
  parent?: { label: string; href: string };
  /** Stands before the title, as an avatar does. */
  leading?: ReactNode;
  badge?: ReactNode;
  subtitle?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, parent, leading, badge, subtitle, actions }: PageHeaderProps) {
  return (
    <header className="flex min-h-15.75 shrink-0 flex-wrap items-center gap-x-4 gap-y-2 border-b bg-surface px-4 py-3 md:px-6">
      <div className="flex min-w-0 grow basis-48 items-center gap-2.5">
        {leading}
        <div className="min-w-0 grow">
          <div className="flex items-center gap-2.5">
            {parent && (
              <span className="shrink-0 text-muted">
                <Link href={parent.href} className="hover:text-ink hover:underline">
                  {parent.label}
                </Link>{" "}
                /
              </span>
            )}
            <h1
              className={clsx(
                "min-w-0 font-semibold text-[17px]/6.5 tracking-tight",
                typeof title === "string" && "truncate",
              )}
            >
              {title}
            </h1>
            {badge}
          </div>
          {subtitle && <p className="wrap-anywhere line-clamp-2 text-muted">{subtitle}</p>}
        </div>
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2.5">{actions}</div>}
    </header>
  );
}

interface PageProps extends PageHeaderProps {
  /** Read the open one with `useTab(tabs)`. */
  tabs?: readonly [Tab, ...Tab[]];
  /** `PanelSection`s for the right side; on a narrow screen they follow the content. `data-wide` inside widens it. */
  panel?: ReactNode;
  /** No padding, for a canvas. */
  flush?: boolean;
  children: ReactNode;
}

/** The frame of every screen. Its children are stacked with a gap. */
export function Page({ tabs, panel, flush, children, ...header }: PageProps) {
  const body = (
    <div className="flex min-h-0 grow flex-col lg:flex-row">
      <div className={clsx("relative min-w-0 grow lg:overflow-y-auto", flush && "flex flex-col")}>
        {flush ? children : <div className="flex flex-col gap-3.5 p-4 md:px-6 md:py-5">{children}</div>}
      </div>
      {panel && (
        <aside
          aria-label="Details"
          className="relative shrink-0 border-t bg-surface lg:w-82.5 lg:overflow-y-auto lg:border-t-0 lg:border-l lg:has-data-wide:w-[min(29rem,45%)]"
        >
          {panel}
        </aside>
      )}
    </div>
  );
  return (
    <div className="flex grow flex-col lg:h-dvh">
      <PageHeader {...header} />
      {tabs ? <Tabs tabs={tabs}>{body}</Tabs> : body}
    </div>
  );
}

export function PanelSection({ title, action, children }: { title?: string; action?: ReactNode; children: ReactNode }) {
  const id = useId();
  return (
    <section aria-labelledby={title && id} className="flex flex-col gap-2.5 border-b px-5 py-4">
      {title && (
        <div className="flex h-5 items-center justify-between">
          <h2 id={id} className="font-semibold text-label">
            {title}
          </h2>
          {action}
        </div>
      )}
      {children}
    </section>
  );
}
