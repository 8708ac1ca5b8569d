"use client";

import clsx from "clsx";
import { Check, ChevronDown } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";
import { Command, CommandEmpty, CommandInput, CommandItem, CommandList, matchesSearch } from "./command";
import { useFieldControl } from "./field";
import { Popover } from "./popover";
import type { Option } from "./select";

const MAX_SHOWN = 200;

interface ComboboxProps {
  /** Names the search box, as in "Find a segment". */
  label: string;
  options: readonly (Option & { hint?: ReactNode })[];
  /** With a list, the popover stays open and `onSelect` reports each toggled value. */
  value?: string | readonly string[];
  onSelect(value: string): void;
  /** Further options, made from what is typed. */
  others?(typed: string): ComboboxProps["options"];
  placeholder?: string;
  /** Replaces the select-like button. */
  trigger?: ReactElement;
  /** What to say when a search finds nothing. */
  nothingFound?(search: string): string;
  className?: string;
}

/** A select that can be searched. */
export function Combobox(props: ComboboxProps) {
  const { label, options, others, value, onSelect, placeholder, trigger, nothingFound, className } = props;
  const [open, setOpen] = useState(false);
  const [search, setSearch] = useState("");
  const control = useFieldControl();
  const chosen = [value ?? []].flat();
  const text = chosen.map((one) => options.find((option) => option.value === one)?.label ?? one).join(", ");
  const found = options.filter((option) => matchesSearch(option.label, search)).slice(0, MAX_SHOWN);
  const made = others && search.trim() ? others(search.trim()) : [];
  // What is typed may be the identifier of an option that goes by another name.
  const shown = new Set([...found, ...made.map((one) => options.find((option) => option.value === one.value) ?? one)]);

  function toggle(next: boolean) {
    setOpen(next);
    setSearch("");
  }

  function choose(option: Option) {
    onSelect(option.value);
    if (!Array.isArray(value)) toggle(false);
  }

  const button = (
    <button type="button" className={clsx("control flex items-center gap-2 text-left", className)} {...control}>
      <span className={clsx("grow truncate", !text && "text-muted")}>{text || placeholder || "Choose…"}</span>
      <ChevronDown className="text-ink-soft" />
    </button>
  );

  return (
    <Popover modal label={label} trigger={trigger ?? button} open={open} onOpenChange={toggle} className="w-80">
      <Command label={label}>
        <CommandInput placeholder={label} value={search} onValueChange={setSearch} />
        <CommandList>
          <CommandEmpty>{nothingFound?.(search)}</CommandEmpty>
          {[...shown].map((option) => (
            <CommandItem
              key={option.value}
              value={`option:${option.value}`}
              disabled={option.disabled}
              hint={option.hint}
              onSelect={() => choose(option)}
            >
              {value !== undefined && (
                <Check className={clsx("text-accent", !chosen.includes(option.value) && "invisible")} />
              )}
              <span className="truncate">{option.label}</span>
            </CommandItem>
          ))}
        </CommandList>
      </Command>
    </Popover>
  );
}
