import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { createDefinition } from "@/components/definitions/queries";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { type Audience, changePeople } from "./change-people";

interface ListDialogProps {
  audience: Audience;
  kind: "addToList" | "removeFromList";
  /** The list to start with. */
  listId?: string;
  onClose(): void;
}

const NEW_LIST = { value: "", label: "A new list…" };

export function ListDialog({ audience, kind, listId, onClose }: ListDialogProps) {
  const adding = kind === "addToList";
  const lists = (useVocabulary().definitions.userList ?? []).map(({ id, name }) => ({ value: id, label: name }));
  const [picked, setPicked] = useState(listId);
  const [name, setName] = useState("");
  const chosen = picked ?? lists[0]?.value ?? NEW_LIST.value;

  async function confirm() {
    await changePeople(audience, {
      kind,
      listId: chosen || (await createDefinition("userList", { metadata: { name: name.trim() } })).itemId,
    });
  }

  return (
    <ConfirmDialog
      title={adding ? `Add ${audience.label} to a list` : `Remove ${audience.label} from a list`}
      confirmLabel={adding ? "Add to list" : "Remove from list"}
      onConfirm={confirm}
      onClose={onClose}
    >
      {lists.length > 0 && (
        <Field label="List">
          <Select value={chosen} onChange={setPicked} options={adding ? [...lists, NEW_LIST] : lists} />
        </Field>
      )}
      {chosen === NEW_LIST.value && (
        <Field label="Name of the new list">
          <Input required value={name} onChange={(event) => setName(event.target.value)} />
        </Field>
      )}
    </ConfirmDialog>
  );
}
