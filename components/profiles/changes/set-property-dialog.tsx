import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { ValueField } from "@/components/properties/value-field";
import { formOf, fromTyped, toTyped } from "@/components/properties/value-form";
import { Combobox } from "@/components/ui/combobox";
import { useDates } from "@/components/ui/dates";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { findProperty, propertyName, stepsOf } from "@/lib/conditions/vocabulary";
import { type Audience, changePeople } from "./change-people";

interface SetPropertyDialogProps {
  audience: Audience;
  /** The property to edit. Without it, the dialog asks which. */
  editing?: { path: string; value: unknown };
  onClose(): void;
}

export function SetPropertyDialog({ audience, editing, onClose }: SetPropertyDialogProps) {
  const vocabulary = useVocabulary();
  const { timeZone } = useDates();
  const [path, setPath] = useState(editing?.path ?? "");
  const form = formOf(editing?.value, findProperty(vocabulary, "profile", path));
  const [typed, setTyped] = useState(() => toTyped(editing?.value, form, timeZone));
  const name = propertyName(vocabulary, "profile", path);
  const options = vocabulary.properties.profile
    .filter((property) => stepsOf(property.path)[0] === "properties")
    .map((property) => ({ value: property.path, label: property.name }));

  function choose(chosen: string) {
    setPath(chosen);
    setTyped("");
  }

  return (
    <ConfirmDialog
      title={editing ? `Edit ${name}` : "Set a property"}
      description={`For ${audience.label}. Segments and scores follow at once.`}
      confirmLabel={path && typed.trim() === "" ? "Remove the value" : "Save"}
      disabled={!path}
      onConfirm={() =>
        changePeople(audience, { kind: "setProperty", path, value: fromTyped(typed, form, timeZone) ?? null })
      }
      onClose={onClose}
    >
      {!editing && (
        <Field label="Property" hint="Declare a new one on the Properties page.">
          <Combobox label="Find a property" options={options} value={path} onSelect={choose} />
        </Field>
      )}
      {path && <ValueField label={editing ? name : "Value"} form={form} typed={typed} onChange={setTyped} />}
    </ConfirmDialog>
  );
}
