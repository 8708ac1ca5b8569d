"use client";

import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import type { ComponentProps } from "react";
import { useFieldControl } from "./field";

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
  disabled?: boolean;
}

interface SelectProps<Value extends string> extends Omit<ComponentProps<"select">, "value" | "onChange"> {
  value: Value;
  onChange(value: NoInfer<Value>): void;
  options: readonly Option<Value>[];
  /** `soft` is the grey word of a sentence or a filter bar, as wide as its text. */
  variant?: "field" | "soft";
}

/** The browser's own select, which every keyboard and phone already knows. For long lists, see `Combobox`. */
export function Select<Value extends string>(props: SelectProps<Value>) {
  const { onChange, options, variant = "field", className, ...select } = props;
  return (
    <span className={clsx("relative inline-flex min-w-0 items-center", className)}>
      <select
        className={clsx(
          "cursor-pointer appearance-none truncate",
          variant === "field"
            ? "control pr-8"
            : "field-sizing-content h-7 max-w-full rounded-md bg-subtle px-2 font-medium hover:bg-line",
        )}
        onChange={({ target }) => {
          const chosen = options[target.selectedIndex];
          if (chosen) onChange(chosen.value);
        }}
        {...useFieldControl()}
        {...select}
      >
        {options.map(({ value, label, disabled }) => (
          <option key={value} value={value} disabled={disabled} className="bg-surface">
            {label}
          </option>
        ))}
      </select>
      {variant === "field" && <ChevronDown className="pointer-events-none absolute right-2.5 text-ink-soft" />}
    </span>
  );
}
