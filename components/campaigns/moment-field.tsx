import { useState } from "react";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { formatInstant, isStorableInstant, parseInstant, toWallTime } from "@/lib/model/instant";

interface MomentFieldProps {
  label: string;
  hint?: string;
  error?: string;
  instant: number | undefined;
  timeZone: string;
  /** The time of day until another is typed. */
  usualTime: string;
  onChange(date: string | undefined): void;
}

/** A day and a time on the clocks of one zone. */
export function MomentField({ instant, timeZone, usualTime, onChange, ...field }: MomentFieldProps) {
  // What is half typed stays as it is, for as long as it stands for the value.
  const [typed, setTyped] = useState({ day: "", time: "" });
  function instantOf({ day, time }: typeof typed) {
    const read = parseInstant(`${day}T${time || usualTime}`, timeZone);
    return isStorableInstant(read) ? read : undefined;
  }
  const wall = instant === undefined ? "" : formatInstant(toWallTime(instant, timeZone));
  const shown = instantOf(typed) === instant ? typed : { day: wall.slice(0, 10), time: wall.slice(11, 16) };

  function type(next: typeof typed) {
    const read = instantOf(next);
    setTyped(next);
    onChange(read === undefined ? undefined : formatInstant(read));
  }

  return (
    <Field {...field}>
      <div className="flex gap-1.5">
        <Input
          type="date"
          max="9999-12-31"
          value={shown.day}
          onChange={({ target }) => type({ day: target.value, time: shown.time || usualTime })}
        />
        <input
          type="time"
          aria-label={`${field.label}: time of day`}
          className="control w-auto shrink-0"
          value={shown.time}
          onChange={({ target }) => type({ ...shown, time: target.value })}
        />
      </div>
    </Field>
  );
}
