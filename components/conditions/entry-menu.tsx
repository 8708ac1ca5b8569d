"use client";

import { ArrowDown, ArrowUp, Ban, Copy, Ellipsis, Group, Trash2, Ungroup } from "lucide-react";
import { useRef } from "react";
import { IconButton } from "@/components/ui/button";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { duplicate, type Edited, move, negate, nextGap, remove, ungroup, wrap } from "@/lib/conditions/edit/edits";
import type { Address, Entry } from "@/lib/conditions/edit/outline";
import { useEditing } from "./editing";

export function EntryMenu({ entry, address }: { entry: Entry; address: Address }) {
  const { outline, apply, readOnly } = useEditing();
  const chosen = useRef<() => Edited>(undefined);
  if (readOnly) return <span className="w-1" />;

  const doing = (edit: (root: typeof outline, at: Address) => Edited) => () => {
    chosen.current = () => edit(outline, address);
  };
  const moving = (direction: -1 | 1) => {
    const gap = nextGap(outline, address, direction);
    return { disabled: !gap, onSelect: doing((root) => move(root, address, gap ?? address)) };
  };

  // The edit waits for the menu to close, which would otherwise take the focus back from the edited row.
  function finish(event: Event) {
    if (!chosen.current) return;
    event.preventDefault();
    apply(chosen.current());
    chosen.current = undefined;
  }

  const label = entry.kind === "row" ? "Row actions" : "Group actions";
  return (
    <Menu trigger={<IconButton icon={Ellipsis} label={label} />} onCloseAutoFocus={finish}>
      <MenuItem icon={Copy} onSelect={doing(duplicate)}>
        Duplicate
      </MenuItem>
      <MenuItem icon={Ban} onSelect={doing(negate)}>
        Negate
      </MenuItem>
      <MenuItem icon={Group} onSelect={doing(wrap)}>
        Wrap in a group
      </MenuItem>
      {entry.kind === "group" && !entry.negation && (
        <MenuItem icon={Ungroup} onSelect={doing(ungroup)}>
          Ungroup
        </MenuItem>
      )}
      <MenuItem icon={ArrowUp} {...moving(-1)}>
        Move up
      </MenuItem>
      <MenuItem icon={ArrowDown} {...moving(1)}>
        Move down
      </MenuItem>
      <MenuSeparator />
      <MenuItem icon={Trash2} danger onSelect={doing(remove)}>
        Delete
      </MenuItem>
    </Menu>
  );
}
