"use client";

import { useMutation } from "@tanstack/react-query";
import { Copy, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { MenuItem, MenuSeparator, MoreMenu } from "@/components/ui/menu";
import { toast } from "@/components/ui/toast";
import type { Definition } from "@/lib/model/definitions";
import { nameOf } from "@/lib/model/item";
import { DeleteDialog } from "./delete-dialog";
import { definitionHref } from "./kinds";
import { useNavigate } from "./leave-guard";
import { duplicateDefinition } from "./queries";

interface ActionsProps {
  definition: Definition;
  outlined?: boolean;
  onDeleted?(): void;
  /** Further menu items. */
  children?: ReactNode;
}

/** The "…" menu of a saved definition. */
export function DefinitionActions({ definition, outlined, onDeleted, children }: ActionsProps) {
  const { itemType: kind, itemId: id, metadata } = definition;
  const name = nameOf(definition);
  const navigate = useNavigate();
  const [isDeleting, setDeleting] = useState(false);
  const duplicate = useMutation({
    mutationFn: () => duplicateDefinition({ kind, id }),
    onSuccess({ itemId }) {
      const href = definitionHref({ kind, id: itemId });
      toast.success(`Made a copy of “${name}”`);
      if (href) navigate(href);
    },
  });
  return (
    <>
      <MoreMenu label={`Actions for ${name}`} outlined={outlined} needs="definitions:write">
        {children}
        <MenuItem icon={Copy} onSelect={() => duplicate.mutate()}>
          Duplicate
        </MenuItem>
        <MenuSeparator />
        <MenuItem
          icon={Trash2}
          danger={!metadata.readOnly}
          disabled={metadata.readOnly}
          onSelect={() => setDeleting(true)}
        >
          Delete
        </MenuItem>
      </MoreMenu>
      {isDeleting && (
        <DeleteDialog kind={kind} id={id} name={name} onClose={() => setDeleting(false)} onDeleted={onDeleted} />
      )}
    </>
  );
}
