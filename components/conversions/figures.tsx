import clsx from "clsx";
import Link from "next/link";
import type { ReactNode } from "react";
import { definitionHref } from "@/components/definitions/kinds";
import { formatPercent } from "@/components/ui/format";
import type { DefinitionRef } from "@/lib/model/definitions";

export const formatRate = (rate: number | null) => (rate === null ? "–" : formatPercent(rate));

export const formatInterval = ({ low, high }: { low: number; high: number }) =>
  `${formatPercent(low)} to ${formatPercent(high)}`;

export function ReportLink({ children, ...ref }: DefinitionRef & { children: ReactNode }) {
  return (
    <Link href={`${definitionHref(ref)}?tab=report`} prefetch={false} title="Open the report" className="link">
      {children}
    </Link>
  );
}

interface HeadlineProps {
  label: string;
  /** Undefined while it is not known. */
  value?: string;
  isStale: boolean;
  children: ReactNode;
}

/** The large figure at the top of an editor's panel. */
export function Headline({ label, value, isStale, children }: HeadlineProps) {
  return (
    <div>
      <p className="text-muted text-xs">{label}</p>
      <output
        aria-label={label}
        aria-busy={isStale}
        className={clsx(
          "block font-semibold text-3xl tabular-nums tracking-tight transition-colors delay-150",
          (isStale || !value) && "text-muted",
        )}
      >
        {value ?? "–"}
      </output>
      <p className="text-muted text-xs tabular-nums">{children}</p>
    </div>
  );
}
