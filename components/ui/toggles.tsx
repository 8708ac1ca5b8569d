"use client";

import { Check, Minus } from "lucide-react";
import { Checkbox as RadixCheckbox, Switch as RadixSwitch } from "radix-ui";
import { type ReactNode, useId } from "react";

interface ToggleProps<State> {
  label: ReactNode;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  checked: State;
  onChange(checked: boolean): void;
  disabled?: boolean;
}

function Labelled(props: { label: ReactNode; hideLabel?: boolean; children(id: string): ReactNode }) {
  const id = useId();
  return (
    <span className="relative inline-flex items-center gap-2 align-middle">
      {props.children(id)}
      <label htmlFor={id} className={props.hideLabel ? "sr-only" : "cursor-pointer"}>
        {props.label}
      </label>
    </span>
  );
}

export function Checkbox({ label, hideLabel, onChange, ...props }: ToggleProps<boolean | "indeterminate">) {
  return (
    <Labelled label={label} hideLabel={hideLabel}>
      {(id) => (
        <RadixCheckbox.Root
          id={id}
          onCheckedChange={(checked) => onChange(checked === true)}
          className="grid size-4 shrink-0 place-items-center rounded border border-accent bg-accent text-on-accent disabled:opacity-50 data-[state=unchecked]:border-faint data-[state=unchecked]:bg-surface"
          {...props}
        >
          <RadixCheckbox.Indicator>
            {props.checked === true ? <Check className="size-3 stroke-3" /> : <Minus className="size-3 stroke-3" />}
          </RadixCheckbox.Indicator>
        </RadixCheckbox.Root>
      )}
    </Labelled>
  );
}

export function Switch({ label, hideLabel, onChange, ...props }: ToggleProps<boolean>) {
  return (
    <Labelled label={label} hideLabel={hideLabel}>
      {(id) => (
        <RadixSwitch.Root
          id={id}
          onCheckedChange={onChange}
          className="h-4.5 w-8 shrink-0 rounded-full bg-faint p-0.5 disabled:opacity-50 aria-checked:bg-accent"
          {...props}
        >
          <RadixSwitch.Thumb className="block size-3.5 rounded-full bg-surface transition-transform data-[state=checked]:translate-x-3.5" />
        </RadixSwitch.Root>
      )}
    </Labelled>
  );
}
