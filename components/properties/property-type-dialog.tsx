import { useState } from "react";
import { createDefinition, saveDefinition } from "@/components/definitions/queries";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { toast } from "@/components/ui/toast";
import { Checkbox } from "@/components/ui/toggles";
import { fold } from "@/lib/conditions/fold";
import { capitalize } from "@/lib/conditions/vocabulary";
import { PERSONAL_IDENTIFIER_TAG, type PropertyType } from "@/lib/model/property-type";
import { MERGE_STRATEGIES, mergeStrategyOf, usePropertyTypes } from "./use-property-rows";

/** "Shoe size" becomes `shoeSize`. */
function keyOf(name: string): string {
  const [first = "", ...rest] = fold(name).match(/[\p{L}\p{N}]+/gu) ?? [];
  return first + rest.map(capitalize).join("");
}

interface PropertyTypeDialogProps {
  declared?: PropertyType;
  /** What is known of a property that is not declared yet. */
  start?: { target: string; key?: string; name?: string; type?: string; multivalued?: boolean };
  onClose(): void;
}

export function PropertyTypeDialog({ declared, start, onClose }: PropertyTypeDialogProps) {
  const [form, setForm] = useState({
    name: declared?.metadata.name ?? start?.name ?? "",
    description: declared?.metadata.description ?? "",
    type: declared?.type ?? start?.type ?? "string",
    multivalued: declared?.multivalued ?? start?.multivalued ?? false,
    mergeStrategy: mergeStrategyOf(declared?.mergeStrategy).value,
    isPersonal: declared?.metadata.systemTags.includes(PERSONAL_IDENTIFIER_TAG) ?? false,
  });
  const change = (fields: Partial<typeof form>) => setForm({ ...form, ...fields });
  const key = declared?.itemId ?? start?.key ?? keyOf(form.name);
  const target = declared?.target ?? start?.target ?? "profiles";
  const known = usePropertyTypes().data?.valueTypes.map(({ id, name }) => ({ value: id, label: name })) ?? [];
  const types = known.some(({ value }) => value === form.type)
    ? known
    : [...known, { value: form.type, label: form.type }];

  async function save() {
    const { name, description, isPersonal, ...fields } = form;
    const tags = declared?.metadata.systemTags ?? [
      "properties",
      target === "sessions" ? "sessionProperties" : "profileProperties",
    ];
    const systemTags = [
      ...tags.filter((tag) => tag !== PERSONAL_IDENTIFIER_TAG),
      ...(isPersonal ? [PERSONAL_IDENTIFIER_TAG] : []),
    ];
    const details = { id: key, name: name.trim(), description, systemTags };
    if (!declared) await createDefinition("propertyType", { ...fields, target, metadata: details });
    else
      await saveDefinition(
        "propertyType",
        { ...declared, ...fields, metadata: { ...declared.metadata, ...details } },
        { expectedVersion: declared.version ?? undefined },
      );
    toast.success(`Saved “${details.name}”`);
  }

  return (
    <ConfirmDialog
      title={declared ? "Edit the property" : "Declare a property"}
      confirmLabel="Save property"
      disabled={!key || !form.name.trim()}
      onConfirm={save}
      onClose={onClose}
    >
      <Field label="Name" hint={key && `Stored as ${key}`}>
        <Input value={form.name} onChange={({ target }) => change({ name: target.value })} />
      </Field>
      <Field label="Description">
        <Input value={form.description} onChange={({ target }) => change({ description: target.value })} />
      </Field>
      <Field label="Type" hint="It decides how the property is edited and compared. Stored values stay as they are.">
        <Select value={form.type} onChange={(type) => change({ type })} options={types} />
      </Field>
      <Checkbox
        label="Can hold several values"
        checked={form.multivalued}
        onChange={(multivalued) => change({ multivalued })}
      />
      {target !== "sessions" && (
        <>
          <Checkbox
            label="Identifies a person, so anonymising removes it"
            checked={form.isPersonal}
            onChange={(isPersonal) => change({ isPersonal })}
          />
          <Field label="When another profile is merged in">
            <Select
              value={form.mergeStrategy}
              onChange={(mergeStrategy) => change({ mergeStrategy })}
              options={MERGE_STRATEGIES}
            />
          </Field>
        </>
      )}
    </ConfirmDialog>
  );
}
