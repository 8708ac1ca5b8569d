"use client";

import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input, Textarea } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { Switch } from "@/components/ui/toggles";
import { type Metadata, SYSTEM_SCOPE } from "@/lib/model/item";

interface DetailsDialogProps {
  title: string;
  confirmLabel: string;
  metadata: Metadata;
  onConfirm(metadata: Metadata): void;
  onClose(): void;
}

function useScopeOptions(current: string) {
  const scopes = useVocabulary().definitions.scope ?? [];
  const names = new Map([[SYSTEM_SCOPE, "All scopes"]]);
  for (const { id, name } of [...scopes, { id: current, name: current }]) if (!names.has(id)) names.set(id, name);
  return [...names].map(([value, label]) => ({ value, label }));
}

/** The metadata that every kind of definition has. */
export function DetailsDialog({ metadata, onConfirm, ...dialog }: DetailsDialogProps) {
  const [edited, setEdited] = useState(metadata);
  const [tags, setTags] = useState(metadata.tags.join(", "));
  const change = (fields: Partial<Metadata>) => setEdited({ ...edited, ...fields });
  const scope = edited.scope || SYSTEM_SCOPE;
  const scopes = useScopeOptions(scope);
  const typedTags = [...new Set(tags.split(",").map((tag) => tag.trim()))].filter(Boolean);

  return (
    <ConfirmDialog
      {...dialog}
      disabled={!edited.name?.trim()}
      onConfirm={() => onConfirm({ ...edited, name: edited.name?.trim(), tags: typedTags })}
    >
      <Field label="Name" hint={metadata.id && `Its id stays ${metadata.id}`}>
        <Input
          value={edited.name ?? ""}
          onFocus={({ target }) => target.select()}
          onChange={({ target }) => change({ name: target.value })}
        />
      </Field>
      <Field label="Description">
        <Textarea value={edited.description ?? ""} onChange={({ target }) => change({ description: target.value })} />
      </Field>
      <div className="grid grid-cols-2 gap-3.5">
        <Field label="Tags" hint="Separated by commas">
          <Input value={tags} onChange={({ target }) => setTags(target.value)} />
        </Field>
        <Field label="Scope">
          <Select value={scope} options={scopes} onChange={(chosen) => change({ scope: chosen })} />
        </Field>
      </div>
      <div className="flex gap-6">
        <Switch label="Switched on" checked={edited.enabled} onChange={(enabled) => change({ enabled })} />
        <Switch label="Hidden from lists" checked={edited.hidden} onChange={(hidden) => change({ hidden })} />
      </div>
    </ConfirmDialog>
  );
}
