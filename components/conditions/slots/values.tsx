"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { formatNumber } from "@/components/ui/format";
import type { ListSlot } from "@/lib/conditions/describe/parts";
import { ranked } from "../ranking";
import { CHIP, CHIP_LOOKS } from "./chip-input";
import { OptionInput } from "./option-input";
import { useSuggestions } from "./use-suggestions";

const FIRST_SHOWN = 12;
const MORE_SHOWN = 200;

/** Several values, each a chip. A pasted column or row of a spreadsheet adds one for each cell. */
export function Values({ slot, onChange }: { slot: ListSlot; onChange(values: string[]): void }) {
  const [open, setOpen] = useState(false);
  const [typed, setTyped] = useState("");
  const [limit, setLimit] = useState(FIRST_SHOWN);
  const values = [...new Set(slot.values.map(({ value }) => value))];
  const suggestions = useSuggestions(open ? slot.suggest : undefined, typed);
  const offered = slot.options ? ranked(slot.options(), typed, ({ label }) => label) : suggestions;
  const takesAnyText = !slot.options;
  const isBlank = values.length === 0 && !slot.quiet;

  function add(texts: string[]) {
    const added = texts.map((text) => text.trim()).filter(Boolean);
    if (added.length > 0) onChange([...new Set([...values, ...added])]);
    setTyped("");
  }

  return (
    <>
      {values.slice(0, limit).map((value) => {
        const label = slot.values.find((one) => one.value === value)?.label;
        return (
          <span key={value} className={clsx(CHIP, CHIP_LOOKS.value, "inline-flex max-w-64 items-center pl-2")}>
            <span className="truncate">{label}</span>
            <button
              type="button"
              aria-label={`Remove ${label}`}
              className="grid h-full w-5 shrink-0 place-items-center rounded-md text-faint hover:text-ink"
              onClick={() => onChange(values.filter((other) => other !== value))}
            >
              <X className="size-3" />
            </button>
          </span>
        );
      })}
      {values.length > limit && (
        <Button variant="soft" size="sm" onClick={() => setLimit(limit + MORE_SHOWN)}>
          and {formatNumber(values.length - limit)} more
        </Button>
      )}
      <OptionInput
        aria-label={slot.label}
        look={isBlank ? "blank" : "quiet"}
        placeholder={values.length > 0 ? "+" : slot.label.toLowerCase()}
        value={typed}
        open={open}
        onOpenChange={setOpen}
        options={offered.filter(({ value }) => !values.includes(value))}
        takesFirst={!takesAnyText && typed !== ""}
        staysOpen
        footnote={takesAnyText ? "Type a value and press Enter, or paste a column" : undefined}
        onPick={({ value }) => {
          onChange([...values, value]);
          setTyped("");
        }}
        onChange={({ target }) => {
          setTyped(target.value);
          setOpen(true);
        }}
        onFocus={() => setOpen(isBlank)}
        onClick={() => setOpen(true)}
        onBlur={() => add(takesAnyText ? [typed] : [])}
        onPaste={(event) => {
          const cells = event.clipboardData.getData("text").split(/[\r\n\t]+/);
          if (!takesAnyText || cells.length < 2) return;
          event.preventDefault();
          add(cells);
        }}
        onKeyDown={(event) => {
          if (event.key === "Backspace" && typed === "" && values.length > 0) onChange(values.slice(0, -1));
          if (event.key !== "Enter") return;
          event.preventDefault();
          if (takesAnyText) add([typed]);
        }}
      />
    </>
  );
}
