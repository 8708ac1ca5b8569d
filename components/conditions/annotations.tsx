"use client";

import clsx from "clsx";
import { CircleAlert, TriangleAlert } from "lucide-react";
import { Badge } from "@/components/ui/badge";
import { formatNumber } from "@/components/ui/format";
import { Meter } from "@/components/ui/meter";
import { type Address, keyOf } from "@/lib/conditions/edit/outline";
import { useEditing } from "./editing";

/** How many match an entry; for an unfinished row, what it still needs. */
export function EntryCount({ address }: { address: Address }) {
  const { counts, problems } = useEditing();
  const problem = problems?.get(keyOf(address));
  if (problem?.unfinished) return <Badge tone="warning">{problem.message}</Badge>;
  if (!counts) return null;
  const count = problem ? undefined : counts.rows[keyOf(address)];
  return (
    <span className="hidden min-w-28 items-center justify-between gap-2 sm:flex">
      {count !== undefined && (
        <>
          <Meter
            label="Share of all profiles"
            value={count}
            max={counts.total}
            className={clsx("w-13 transition-opacity", counts.stale && "opacity-30")}
          />
          <span data-count className="text-muted text-xs tabular-nums">
            {counts.estimated && "≈ "}
            {formatNumber(count)}
          </span>
        </>
      )}
    </span>
  );
}

/** What is wrong with an entry, or doubtful about it. */
export function EntryMessage({ address }: { address: Address }) {
  const { problems, warnings } = useEditing();
  const problem = problems?.get(keyOf(address));
  const isError = problem?.unfinished === false;
  const text = isError ? problem.message : warnings?.get(keyOf(address));
  if (!text) return null;
  const Icon = isError ? CircleAlert : TriangleAlert;
  return (
    <p
      role={isError ? "alert" : "status"}
      className={clsx("wrap-anywhere flex basis-full gap-1.5 pt-0.5 text-xs", isError ? "text-danger" : "text-warning")}
    >
      <Icon className="mt-px size-3.5" />
      {text}
    </p>
  );
}
