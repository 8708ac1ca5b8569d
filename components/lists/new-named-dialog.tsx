import { type ReactNode, useState } from "react";
import { definitionHref } from "@/components/definitions/kinds";
import { useNavigate } from "@/components/definitions/leave-guard";
import { createDefinition } from "@/components/definitions/queries";
import { useScope } from "@/components/scopes/use-scope";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";

interface NewNamedDialogProps {
  kind: "segment" | "userList";
  title: string;
  description: string;
  confirmLabel: string;
  /** All of the definition but its metadata. */
  fields?: object;
  /** Stands for the name until one is typed. */
  suggestedName?: string;
  disabled?: boolean;
  /** Takes the place of opening it. */
  onCreated?(id: string): void;
  onClose(): void;
  /** Further fields, above the name. */
  children?: ReactNode;
}

/** Asks for a name, creates the definition in the chosen scope, and opens it. */
export function NewNamedDialog({
  kind,
  fields,
  suggestedName = "",
  disabled,
  children,
  onCreated,
  ...dialog
}: NewNamedDialogProps) {
  const navigate = useNavigate();
  const scope = useScope();
  const [typed, setName] = useState<string>();
  const name = typed ?? suggestedName;

  async function create() {
    const { itemId: id } = await createDefinition(kind, { ...fields, metadata: { name: name.trim(), scope } });
    if (onCreated) onCreated(id);
    else navigate(definitionHref({ kind, id }) ?? "/");
  }

  return (
    <ConfirmDialog {...dialog} disabled={disabled || !name.trim()} onConfirm={create}>
      {children}
      <Field label="Name">
        <Input maxLength={200} value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
    </ConfirmDialog>
  );
}
