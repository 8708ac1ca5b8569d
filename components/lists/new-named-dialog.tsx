import { useRouter } from "next/navigation";
import { useState } from "react";
import { definitionHref } from "@/components/definitions/kinds";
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
  onClose(): void;
}

/** Asks for a name, creates the definition in the chosen scope, and opens it. */
export function NewNamedDialog({ kind, fields, ...dialog }: NewNamedDialogProps) {
  const router = useRouter();
  const scope = useScope();
  const [name, setName] = useState("");

  async function create() {
    const { itemId: id } = await createDefinition(kind, { ...fields, metadata: { name: name.trim(), scope } });
    router.push(definitionHref({ kind, id }) ?? "/");
  }

  return (
    <ConfirmDialog {...dialog} disabled={!name.trim()} onConfirm={create}>
      <Field label="Name">
        <Input maxLength={200} value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
    </ConfirmDialog>
  );
}
