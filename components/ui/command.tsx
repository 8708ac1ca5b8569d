"use client";

import clsx from "clsx";
import { Command as Cmdk } from "cmdk";
import { Search } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

/** A searchable list, for a popover or a dialog. The caller filters: see `matchesSearch`. */
export function Command(props: ComponentProps<typeof Cmdk> & { label: string }) {
  return <Cmdk loop shouldFilter={false} vimBindings={false} {...props} />;
}

export function CommandInput(props: ComponentProps<typeof Cmdk.Input>) {
  return (
    <div className="flex items-center gap-2 border-b px-3.5">
      <Search />
      <Cmdk.Input className="h-10 w-full bg-transparent outline-none" {...props} />
    </div>
  );
}

export function CommandList({ className, ...props }: ComponentProps<typeof Cmdk.List>) {
  return <Cmdk.List className={clsx("max-h-80 scroll-py-1.5 overflow-y-auto p-1.5", className)} {...props} />;
}

export function CommandGroup({ heading, children }: { heading: string; children: ReactNode }) {
  return (
    <Cmdk.Group heading={<div className="px-2 pt-2 pb-1 text-muted text-xs">{heading}</div>}>{children}</Cmdk.Group>
  );
}

export function CommandItem({ hint, children, ...props }: ComponentProps<typeof Cmdk.Item> & { hint?: ReactNode }) {
  return (
    <Cmdk.Item className="option" {...props}>
      {children}
      {hint && <span className="ml-auto max-w-1/2 shrink-0 truncate pl-2 text-muted text-xs tabular-nums">{hint}</span>}
    </Cmdk.Item>
  );
}

export function CommandEmpty({ children = "Nothing found" }: { children?: ReactNode }) {
  return <Cmdk.Empty className="px-2 py-6 text-center text-muted">{children}</Cmdk.Empty>;
}

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether every typed word occurs in `text`, whatever the case and accents. */
export const matchesSearch = (text: string, search: string) =>
  plain(search)
    .split(/\s+/)
    .every((word) => plain(text).includes(word));
