"use client";

import clsx from "clsx";
import { Minus, Plus } from "lucide-react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import type { Definition } from "@/lib/model/definitions";
import { type Difference, differenceOf, statementsOf } from "./statements";

export function useDifference(before: Definition | undefined, after: Definition): Difference[] {
  const vocabulary = useVocabulary();
  return differenceOf(before ? statementsOf(before, vocabulary) : [], statementsOf(after, vocabulary));
}

const LOOKS = { added: "bg-green-tint/60", removed: "bg-danger-tint/60", same: "text-muted" };

export function DifferenceList({ lines }: { lines: Difference[] }) {
  return (
    <ul className="flex flex-col gap-0.5 text-label">
      {lines.map(({ text, depth, change }, index) => (
        <li key={index} className={clsx("flex gap-2 rounded-md px-2 py-0.5", LOOKS[change ?? "same"])}>
          <span className="mt-0.75 w-3.5 shrink-0">
            {change === "added" && <Plus className="size-3.5 text-green" />}
            {change === "removed" && <Minus className="size-3.5 text-danger" />}
          </span>
          <span className="wrap-anywhere min-w-0" style={{ paddingLeft: `${depth}rem` }}>
            {change && <span className="sr-only">{change}: </span>}
            {text}
          </span>
        </li>
      ))}
    </ul>
  );
}
