"use client";

import clsx from "clsx";
import type { ComponentProps } from "react";

export const CHIP = "h-7 rounded-md border font-medium -outline-offset-1";

export const CHIP_LOOKS = {
  /** A word that is chosen. */
  word: "cursor-pointer border-transparent bg-ink/4.5 hover:bg-ink/9 focus:cursor-text disabled:cursor-default",
  /** The word that says how a group's rows combine. */
  match: "cursor-pointer border-transparent bg-accent-soft text-accent hover:bg-accent-tint disabled:cursor-default",
  /** A value that is typed. */
  value: "border-line-strong bg-surface",
  /** What may stay as it is, and does not narrow the row. */
  quiet: "cursor-pointer border-transparent font-normal text-muted hover:bg-ink/4.5 focus:text-ink",
  /** What is still to be filled in. */
  blank: "border-warning/60 border-dashed bg-surface",
};

export type ChipInputProps = Omit<ComponentProps<"input">, "value"> & { value: string; look: keyof typeof CHIP_LOOKS };

/** An input as wide as its text. */
export function ChipInput({ look, ...input }: ChipInputProps) {
  return (
    <span className="relative inline-flex h-7 min-w-7 max-w-72">
      <span aria-hidden className="invisible overflow-hidden whitespace-pre px-[9.5px] font-medium">
        {input.value || input.placeholder}
      </span>
      <input
        data-slot
        data-blank={look === "blank" || undefined}
        autoComplete="off"
        spellCheck={false}
        className={clsx(CHIP, CHIP_LOOKS[look], "absolute inset-0 w-full truncate pl-2 placeholder:font-normal")}
        {...input}
      />
    </span>
  );
}
