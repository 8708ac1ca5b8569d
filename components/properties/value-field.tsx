import { useDates } from "@/components/ui/dates";
import { Field } from "@/components/ui/field";
import { Input, Textarea } from "@/components/ui/input";
import { JsonEditor } from "@/components/ui/json-editor";
import { Select } from "@/components/ui/select";
import type { ValueForm } from "./value-form";

const YES_NO = [
  { value: "", label: "No value" },
  { value: "true", label: "Yes" },
  { value: "false", label: "No" },
];

const INPUTS = {
  text: {},
  number: { type: "number", step: "any" },
  date: { type: "date", max: "9999-12-31" },
  dateTime: { type: "datetime-local", step: 1, max: "9999-12-31T23:59" },
};

interface ValueFieldProps {
  label: string;
  form: ValueForm;
  typed: string;
  onChange(typed: string): void;
}

export function ValueField({ label, form, typed, onChange }: ValueFieldProps) {
  const { timeZone } = useDates();
  if (form === "json") return <JsonEditor label={label} value={typed} onChange={onChange} height="14rem" />;
  if (form === "boolean") {
    return (
      <Field label={label}>
        <Select value={typed} onChange={onChange} options={YES_NO} />
      </Field>
    );
  }
  const isList = form === "texts" || form === "numbers";
  if (isList || typed.includes("\n")) {
    return (
      <Field label={label} hint={isList && "One value on each line"}>
        <Textarea rows={5} value={typed} onChange={(event) => onChange(event.target.value)} />
      </Field>
    );
  }
  return (
    <Field label={label} hint={form === "dateTime" && `In ${timeZone} time`}>
      <Input {...INPUTS[form]} value={typed} onChange={(event) => onChange(event.target.value)} />
    </Field>
  );
}
