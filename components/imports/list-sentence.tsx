"use client";

import { Plus } from "lucide-react";
import { useState } from "react";
import { createDefinition } from "@/components/definitions/queries";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import type { Draft } from "./draft";
import { Sentence } from "./sentence";

export function ListSentence({ draft: { plan, choices, change } }: { draft: Draft }) {
  const [newName, setNewName] = useState<string>();
  const lists = choices.lists.map(({ id, name }) => ({ value: id, label: name }));

  async function create() {
    const list = await createDefinition("userList", { metadata: { name: newName?.trim() } });
    change({ listId: list.itemId });
  }

  return (
    <Sentence>
      Add everyone to
      <Select
        variant="soft"
        aria-label="Add everyone to a list"
        value={plan.listId ?? ""}
        options={[{ value: "", label: "no list" }, ...lists]}
        onChange={(listId) => change({ listId: listId || null })}
      />
      <Button variant="link" size="sm" icon={Plus} onClick={() => setNewName("")}>
        New list
      </Button>
      {newName !== undefined && (
        <ConfirmDialog
          title="New list"
          confirmLabel="Create list"
          disabled={!newName.trim()}
          onConfirm={create}
          onClose={() => setNewName(undefined)}
        >
          <Field label="Name">
            <Input value={newName} maxLength={200} onChange={({ target }) => setNewName(target.value)} />
          </Field>
        </ConfirmDialog>
      )}
    </Sentence>
  );
}
