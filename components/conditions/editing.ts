import { createContext, use, useId, useLayoutEffect, useRef } from "react";
import type { Context } from "@/lib/conditions/describe/parts";
import type { Edited } from "@/lib/conditions/edit/edits";
import { type Address, type Group, keyOf } from "@/lib/conditions/edit/outline";
import type { RowProblem } from "@/lib/conditions/edit/review";
import { type FocusAim, focusEntry } from "./focus";

/** How many match each row and group, by the key of its address. */
export interface RowCounts {
  total: number;
  rows: Record<string, number>;
  estimated?: boolean;
  /** They are of an earlier state of the condition. */
  stale?: boolean;
}

export interface Annotations {
  counts?: RowCounts;
  problems?: ReadonlyMap<string, RowProblem>;
  warnings?: ReadonlyMap<string, string>;
}

export interface EditingOptions extends Annotations {
  outline: Group;
  onChange(outline: Group): void;
  context: Context;
  readOnly?: boolean;
  segmentId?: string;
}

/** What the rows and groups of one outline share. A "where" inside a row is an outline of its own. */
export interface Editing extends EditingOptions {
  /** Makes an edit and then moves the focus. */
  apply(edited: Edited, aim?: FocusAim): void;
  idOf(address: Address): string;
}

export const EditingContext = createContext<Editing | undefined>(undefined);

export function useEditing(): Editing {
  const editing = use(EditingContext);
  if (!editing) throw new Error("A row must stand inside a builder");
  return editing;
}

export function useNewEditing(options: EditingOptions): Editing {
  const id = useId();
  const pending = useRef<{ id: string; aim: FocusAim }>(undefined);
  const idOf = (address: Address) => `${id}${keyOf(address)}`;

  // The focus waits for the outline that has the entry.
  useLayoutEffect(() => {
    if (pending.current) focusEntry(pending.current.id, pending.current.aim);
    pending.current = undefined;
  }, [options.outline]);

  function apply({ outline, focus }: Edited, aim: FocusAim = "entry") {
    pending.current = { id: idOf(focus), aim: focus.length === 0 ? "add" : aim };
    options.onChange(outline);
  }

  return { ...options, apply, idOf };
}
