import { useDates } from "@/components/ui/dates";
import { Select } from "@/components/ui/select";
import { useEntry } from "@/components/ui/use-entry";
import type { PropertyInfo } from "@/lib/conditions/vocabulary";
import { messageOf } from "@/lib/model/errors";
import { ValueField } from "./value-field";
import { formOf, fromTyped, toTyped, type ValueForm } from "./value-form";

const FORMS: { value: ValueForm; label: string }[] = [
  { value: "text", label: "Text" },
  { value: "number", label: "Number" },
  { value: "boolean", label: "Yes or no" },
  { value: "date", label: "Date" },
  { value: "dateTime", label: "Date and time" },
  { value: "texts", label: "List of texts" },
  { value: "numbers", label: "List of numbers" },
  { value: "json", label: "JSON" },
];

interface FixedValueProps {
  label: string;
  value: unknown;
  /** Settles the type. Without it, the user chooses one. */
  property?: Pick<PropertyInfo, "type" | "multivalued">;
  /** Undefined while nothing that can be read is typed. */
  onChange(value: unknown): void;
}

/** A value of any type, which takes effect as it is typed. */
export function FixedValue({ label, value, property, onChange }: FixedValueProps) {
  const { timeZone } = useDates();
  const read = (given: unknown): { form: ValueForm; typed: string; error?: string } => {
    const form = formOf(given, property);
    return { form, typed: toTyped(given, form, timeZone) };
  };
  const [{ form, typed, error }, enter] = useEntry(value, read, onChange);

  function type(nextForm: ValueForm, text: string) {
    try {
      enter({ form: nextForm, typed: text }, fromTyped(text, nextForm, timeZone) ?? undefined);
    } catch (cause) {
      enter({ form: nextForm, typed: text, error: messageOf(cause).replace("The body", "This") }, undefined);
    }
  }

  return (
    <div className="relative flex flex-col gap-1.5">
      {form === "json" && <span className="font-medium text-xs">{label}</span>}
      <ValueField label={label} form={form} typed={typed} onChange={(text) => type(form, text)} />
      {!property && (
        <span className="absolute -top-1.5 right-0 text-xs">
          <Select
            aria-label={`Type of ${label}`}
            variant="soft"
            className="*:h-6"
            value={form}
            options={FORMS}
            onChange={(next) => type(next, "")}
          />
        </span>
      )}
      {error && (
        <p role="alert" className="text-danger text-xs">
          {error}
        </p>
      )}
    </div>
  );
}
