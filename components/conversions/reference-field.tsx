import type { ReactNode } from "react";
import { useVocabularyQuery } from "@/components/conditions/use-vocabulary";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";

interface ReferenceFieldProps {
  kind: "goal" | "campaign";
  label: string;
  value?: string | null;
  onChange(id: string | undefined): void;
  /** The note under the field, given the chosen id if it exists. */
  hint(id: string | undefined): ReactNode;
}

/** Chooses a goal, a campaign or none, and says so when the chosen one is gone. */
export function ReferenceField({ kind, label, value, onChange, hint }: ReferenceFieldProps) {
  const known = useVocabularyQuery().data?.definitions[kind];
  const chosen = known?.find(({ id }) => id === value);
  const options = [{ id: "", name: `No ${kind}` }, ...(known ?? [])].map(({ id, name }) => ({
    value: id,
    label: name,
  }));
  const error = value && known && !chosen ? `The ${kind} “${value}” does not exist. Choose another.` : undefined;
  return (
    <Field label={label} hint={hint(chosen?.id)} error={error}>
      <Combobox
        label={`Find a ${kind}`}
        className="max-w-80"
        options={options}
        value={value ?? ""}
        onSelect={(id) => onChange(id || undefined)}
      />
    </Field>
  );
}
