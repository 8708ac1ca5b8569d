"use client";

import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Loaded, Notice } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import type { DefinitionKind, DefinitionRef } from "@/lib/model/definitions";
import { KINDS } from "./kinds";
import { deleteDefinition, useDefinition } from "./queries";
import { DependentList } from "./used-by";

interface DeleteDialogProps extends DefinitionRef {
  name: string;
  onClose(): void;
  onDeleted?(): void;
}

const LOSE_ROWS = "Segments and scores lose the rows that name it, and may then match more people than before.";

const CONSEQUENCES: Partial<Record<DefinitionKind, string>> = {
  segment: LOSE_ROWS,
  scoring: LOSE_ROWS,
  campaign: "Its goals and notes are deleted with it.",
};

/** Asks first, and lists what depends on the definition. */
export function DeleteDialog({ kind, id, name, onClose, onDeleted }: DeleteDialogProps) {
  const detail = useDefinition(kind, id);
  const { one } = KINDS[kind];

  async function confirm() {
    await deleteDefinition({ kind, id });
    toast.success(`Deleted “${name}”`);
    onDeleted?.();
  }

  return (
    <ConfirmDialog
      danger
      title={`Delete “${name}”?`}
      description="No profile is deleted. This cannot be undone."
      confirmLabel={`Delete ${one}`}
      disabled={!detail.data}
      onConfirm={confirm}
      onClose={onClose}
    >
      <Loaded query={detail}>
        {({ dependents }) =>
          dependents.length > 0 && (
            <>
              <Notice tone="warning">
                These use this {one}.{" "}
                {CONSEQUENCES[kind] ?? "They are kept as they are, and will name something that is gone."}
              </Notice>
              <Card flush>
                <DependentList dependents={dependents} />
              </Card>
            </>
          )
        }
      </Loaded>
    </ConfirmDialog>
  );
}
