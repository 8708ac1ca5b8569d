import { useState } from "react";
import { createDefinition, saveDefinition } from "@/components/definitions/queries";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input, Textarea } from "@/components/ui/input";
import type { Scope } from "@/lib/model/definitions";
import { MAX_ID_LENGTH } from "@/lib/model/item";

interface ScopeDialogProps {
  /** Of a scope that exists, declared or not. */
  id?: string;
  declared?: Scope;
  onClose(): void;
}

export function ScopeDialog({ id: fixedId, declared, onClose }: ScopeDialogProps) {
  const [id, setId] = useState(fixedId ?? "");
  const [name, setName] = useState(declared?.metadata.name ?? fixedId ?? "");
  const [description, setDescription] = useState(declared?.metadata.description ?? "");

  function save() {
    const details = { name: name.trim(), description };
    if (!declared)
      return createDefinition("scope", { metadata: { id: fixedId ?? (id.trim() || undefined), ...details } });
    return saveDefinition(
      "scope",
      { ...declared, metadata: { ...declared.metadata, ...details } },
      { expectedVersion: declared.version ?? undefined },
    );
  }

  return (
    <ConfirmDialog
      title={fixedId ? "Name and details" : "New scope"}
      confirmLabel="Save scope"
      disabled={!name.trim()}
      onConfirm={save}
      onClose={onClose}
    >
      <Field label="Name">
        <Input value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
      <Field label="Id" hint="What the site sends as its scope. It cannot be changed later.">
        <Input
          disabled={Boolean(fixedId)}
          maxLength={MAX_ID_LENGTH}
          placeholder="Made from the name"
          value={id}
          onChange={(event) => setId(event.target.value)}
        />
      </Field>
      <Field label="Description">
        <Textarea value={description} onChange={(event) => setDescription(event.target.value)} />
      </Field>
    </ConfirmDialog>
  );
}
