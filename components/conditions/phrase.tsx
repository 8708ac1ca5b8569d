"use client";

import { Plus, X } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import type { FilterSlot, Part, Patch } from "@/lib/conditions/describe/parts";
import { phraseOf } from "@/lib/conditions/describe/phrase";
import { replace } from "@/lib/conditions/edit/edits";
import { type Address, negated, patched, type Row } from "@/lib/conditions/edit/outline";
import { useEditing } from "./editing";
import { Choice } from "./slots/choice";
import { DateValue } from "./slots/date";
import { Value } from "./slots/value";
import { Values } from "./slots/values";

type DrawFilter = (slot: FilterSlot, onPatch: (patch: Patch) => void) => ReactNode;

function drawn(part: Part, onPatch: (patch: Patch) => void, drawFilter: DrawFilter): ReactNode {
  switch (part.kind) {
    case "words":
      return <span className={part.quiet ? "px-0.5 text-muted" : "px-0.5"}>{part.text}</span>;
    case "note":
      return <span className="px-0.5 text-muted text-xs">{part.text}</span>;
    case "break":
      return <span className="-my-0.5 basis-full" />;
    case "choice":
      return <Choice {...part} onChange={(value) => onPatch(part.set(value))} />;
    case "text":
    case "number":
      return <Value slot={part} onChange={(value) => onPatch(part.set(value))} />;
    case "date":
      return <DateValue slot={part} onChange={(value) => onPatch(part.set(value))} />;
    case "list":
      return <Values slot={part} onChange={(values) => onPatch(part.set(values))} />;
    case "filter":
      return drawFilter(part, onPatch);
    case "action":
      if (!part.adds) return <IconButton icon={X} label={part.label} onClick={() => onPatch(part.patch)} />;
      return (
        <Button variant="link" size="sm" icon={Plus} className={SMALL_LINK} onClick={() => onPatch(part.patch)}>
          {part.label}
        </Button>
      );
  }
}

export const SMALL_LINK = "gap-0.5! px-1! text-xs disabled:hidden [&_svg]:size-3";

/** A slot keeps its key, and so the focus, when others come and go around it. */
function keysOf(parts: Part[]): string[] {
  const names = parts.map((part) => `${part.kind} ${"label" in part ? part.label : ""}`);
  return names.map((name, index) => `${name} ${names.slice(0, index).filter((earlier) => earlier === name).length}`);
}

/** A row's sentence, with a control for each word that can change. It belongs in a wrapping flex box. */
export function Phrase({ row, address, drawFilter }: { row: Row; address: Address; drawFilter: DrawFilter }) {
  const { outline, context, onChange, apply } = useEditing();
  const parts = phraseOf(row.condition, context);
  const keys = keysOf(parts);
  const onPatch = (patch: Patch) =>
    onChange(replace(outline, address, { ...row, condition: patched(row.condition, patch) }));
  return (
    <>
      {row.negation && (
        <button
          type="button"
          aria-label="Remove the “not”"
          className="inline-flex h-7 items-center gap-1 rounded-md bg-danger-tint pr-1.5 pl-2 font-medium text-danger"
          onClick={() => apply({ outline: replace(outline, address, negated(row)), focus: address })}
        >
          Not <X className="size-3" />
        </button>
      )}
      {parts.map((part, index) => (
        <Fragment key={keys[index]}>{drawn(part, onPatch, drawFilter)}</Fragment>
      ))}
    </>
  );
}
