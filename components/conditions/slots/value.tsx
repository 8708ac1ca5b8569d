"use client";

import { useState } from "react";
import type { ValueSlot } from "@/lib/conditions/describe/parts";
import { OptionInput } from "./option-input";
import { useSuggestions } from "./use-suggestions";

/** A text or a number, which takes effect as it is typed. */
export function Value({ slot, onChange }: { slot: ValueSlot; onChange(value: string): void }) {
  const [open, setOpen] = useState(false);
  // "1." and "007" must stay as they are typed, whatever number they are stored as.
  const [typed, setTyped] = useState<string>();
  const options = useSuggestions(open ? slot.suggest : undefined, typed ?? "");
  const isBlank = !slot.text && !slot.quiet;
  const placeholder = slot.kind === "number" ? "number" : slot.label.toLowerCase();

  return (
    <OptionInput
      aria-label={slot.label}
      look={isBlank ? "blank" : "value"}
      inputMode={slot.kind === "number" ? "decimal" : undefined}
      placeholder={slot.text || (slot.quiet ? "any" : placeholder)}
      value={typed ?? slot.value}
      open={open}
      onOpenChange={setOpen}
      options={options}
      onPick={({ value }) => {
        setTyped(undefined);
        onChange(value);
      }}
      onChange={({ target }) => {
        setTyped(target.value);
        setOpen(slot.kind === "text");
        onChange(target.value);
      }}
      onFocus={({ target }) => {
        target.select();
        setOpen(isBlank && slot.kind === "text");
      }}
      onClick={() => setOpen(slot.kind === "text")}
      onBlur={() => setTyped(undefined)}
      onKeyDown={(event) => {
        // An undo changes the value from outside.
        if ((event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key)) setTyped(undefined);
        if (event.key !== "Enter") return;
        event.preventDefault();
        setOpen(false);
      }}
    />
  );
}
