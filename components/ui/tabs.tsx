"use client";

import { Tabs as Radix } from "radix-ui";
import type { ReactNode } from "react";
import { formatNumber } from "./format";
import { useUrlState } from "./use-url-state";

export interface Tab<Id extends string = string> {
  id: Id;
  label: string;
  count?: number;
}

/** The open tab, kept in the URL as `?tab=`. The first tab is the default. */
export function useTab<Id extends string>(tabs: readonly [Tab<Id>, ...Tab<Id>[]]) {
  const [id, setTab] = useUrlState("tab", tabs[0].id);
  return [(tabs.find((tab) => tab.id === id) ?? tabs[0]).id, setTab] as const;
}

/** The strip under a page's header, with the open tab's content as children. Usually drawn through `Page`. */
export function Tabs({ tabs, children }: { tabs: readonly [Tab, ...Tab[]]; children: ReactNode }) {
  const [open, setTab] = useTab(tabs);
  return (
    <Radix.Root value={open} onValueChange={setTab} className="flex min-h-0 grow flex-col">
      <Radix.List className="flex shrink-0 gap-5 overflow-x-auto bg-surface px-4 shadow-[inset_0_-1px_var(--color-line)] md:px-6">
        {tabs.map(({ id, label, count }) => (
          <Radix.Trigger
            key={id}
            value={id}
            className="-mx-1.5 h-9.5 whitespace-nowrap px-1.5 border-transparent border-b-2 text-muted -outline-offset-2 hover:text-ink aria-selected:border-accent aria-selected:font-medium aria-selected:text-ink"
          >
            {count ? `${label} ${formatNumber(count)}` : label}
          </Radix.Trigger>
        ))}
      </Radix.List>
      <Radix.Content value={open} tabIndex={-1} className="flex min-h-0 grow flex-col outline-none">
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}
