"use client";

import clsx from "clsx";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Popover } from "@/components/ui/popover";
import type { ValueSlot } from "@/lib/conditions/describe/parts";
import { isDateWithoutTime } from "@/lib/model/instant";
import { CHIP, CHIP_LOOKS } from "./chip-input";

const LAST_DAY = "9999-12-31";

/** A day from the calendar. A time or date math reads as words, and opens to be changed. */
export function DateValue({ slot, onChange }: { slot: ValueSlot; onChange(value: string): void }) {
  const { label, value, text, quiet } = slot;
  const [open, setOpen] = useState(false);
  const day = isDateWithoutTime(value) ? value : "";
  const isBlank = value === "" && !quiet;

  if (value === day && !open) {
    return (
      <input
        data-slot
        data-blank={isBlank || undefined}
        type="date"
        max={LAST_DAY}
        aria-label={label}
        value={day}
        className={clsx(CHIP, CHIP_LOOKS[isBlank ? "blank" : "value"], "px-2")}
        onChange={({ target }) => onChange(target.value)}
      />
    );
  }
  const trigger = (
    <Button data-slot size="sm" aria-label={`${label}: ${text}`}>
      {text || "date"}
    </Button>
  );
  return (
    <Popover
      label={label}
      trigger={trigger}
      open={open}
      onOpenChange={setOpen}
      className="flex w-72 flex-col gap-3 p-3.5"
    >
      <Field label="Day">
        <Input type="date" max={LAST_DAY} value={day} onChange={({ target }) => onChange(target.value)} />
      </Field>
      <Field label="Or a time, or a moving date" hint="2025-01-31T09:00, now-30d, or now/M for this month">
        <Input value={value} onChange={({ target }) => onChange(target.value)} />
      </Field>
    </Popover>
  );
}
