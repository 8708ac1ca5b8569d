"use client";

import { useState } from "react";
import type { ChoiceSlot, Option } from "@/lib/conditions/describe/parts";
import { ranked } from "../ranking";
import type { ChipInputProps } from "./chip-input";
import { OptionInput } from "./option-input";

const MAX_OPTIONS = 100;

interface ChoiceProps extends Pick<ChoiceSlot, "label" | "value" | "text" | "quiet" | "options" | "other"> {
  look?: ChipInputProps["look"];
  onChange(value: string): void;
}

function optionsFor({ options, other }: ChoiceProps, search: string): Option[] {
  const found = ranked(
    options(),
    search,
    ({ label }) => label,
    ({ value }) => value,
  ).slice(0, MAX_OPTIONS);
  const isNew = other && search.trim() !== "" && !found.some(({ value }) => value === other(search.trim()));
  return isNew ? [...found, { value: other(search.trim()), label: `“${search.trim()}”`, hint: "not seen yet" }] : found;
}

/** A word of a sentence that is chosen from a list. Typing over it searches the list. */
export function Choice(props: ChoiceProps) {
  const { label, value, text, quiet, look = "word", onChange } = props;
  const [open, setOpen] = useState(false);
  const [search, setSearch] = useState<string>();
  const options = open ? optionsFor(props, search ?? "") : [];
  const emptyLook = quiet ? "quiet" : "blank";

  function toggle(next: boolean) {
    setOpen(next);
    if (!next) setSearch(undefined);
  }

  return (
    <OptionInput
      aria-label={label}
      look={text && !quiet ? look : emptyLook}
      placeholder={quiet ? "any" : label.toLowerCase()}
      value={search ?? text}
      open={open}
      onOpenChange={toggle}
      options={options}
      chosen={value}
      takesFirst={Boolean(search)}
      footnote={options.length === 0 ? "Nothing found" : undefined}
      onPick={(option) => option.value !== value && onChange(option.value)}
      onChange={({ target }) => {
        setSearch(target.value);
        setOpen(true);
      }}
      onFocus={({ target }) => {
        target.select();
        if (!text && !quiet) setOpen(true);
      }}
      onClick={({ currentTarget }) => {
        if (search === undefined) currentTarget.select();
        setOpen(true);
      }}
      onKeyDown={(event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        toggle(!open);
      }}
    />
  );
}
