import { ListMinus, ListPlus, Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { ExportButton } from "@/components/exports/export-dialog";
import { Button } from "@/components/ui/button";
import { formatNumber } from "@/components/ui/format";
import { EraseDialog } from "../privacy/erase-dialog";
import type { PeopleFilter } from "../queries";
import { type Audience, peopleCount } from "./change-people";
import { ListDialog } from "./list-dialog";
import { SetPropertyDialog } from "./set-property-dialog";

interface SelectionBarProps {
  ids: string[];
  /** Everyone the table can page through. */
  matching: { filter: PeopleFilter; count?: number };
  /** The list whose members are shown. */
  listId?: string;
  onClear(): void;
}

/** What can be done to the ticked people, or to everyone who matches. */
export function SelectionBar({ ids, matching: { filter, count = 0 }, listId, onClear }: SelectionBarProps) {
  const hasLists = Boolean(useVocabulary().definitions.userList?.length);
  const [everyone, setEveryone] = useState(false);
  const [dialog, setDialog] = useState<"addToList" | "removeFromList" | "setProperty" | "erase">();
  const audience: Audience = everyone ? { filter, label: peopleCount(count) } : { ids, label: peopleCount(ids.length) };
  const close = () => setDialog(undefined);
  return (
    <div className="floating sticky bottom-4 z-10 mx-auto flex w-fit max-w-full flex-wrap items-center gap-1.5 px-3 py-2">
      <span role="status" className="font-medium tabular-nums">
        {everyone ? `All ${formatNumber(count)}` : formatNumber(ids.length)} selected
      </span>
      {!everyone && count > ids.length && (
        <Button size="sm" variant="link" onClick={() => setEveryone(true)}>
          Select all {formatNumber(count)}
        </Button>
      )}
      <span className="mx-1 h-5 border-l" />
      <Button needs="profiles:write" size="sm" variant="ghost" icon={ListPlus} onClick={() => setDialog("addToList")}>
        Add to list
      </Button>
      {hasLists && (
        <Button
          needs="profiles:write"
          size="sm"
          variant="ghost"
          icon={ListMinus}
          onClick={() => setDialog("removeFromList")}
        >
          Remove from list
        </Button>
      )}
      <Button needs="profiles:write" size="sm" variant="ghost" icon={Pencil} onClick={() => setDialog("setProperty")}>
        Set a property
      </Button>
      <ExportButton kind="profiles" size="sm" variant="ghost" {...(everyone ? filter : { ids })} />
      {!everyone && (
        <Button needs="profiles:erase" size="sm" variant="ghost" icon={Trash2} onClick={() => setDialog("erase")}>
          Erase
        </Button>
      )}
      <span className="mx-1 h-5 border-l" />
      <Button size="sm" variant="link" onClick={onClear}>
        Clear
      </Button>
      {dialog === "addToList" && <ListDialog audience={audience} kind={dialog} onClose={close} />}
      {dialog === "removeFromList" && <ListDialog audience={audience} kind={dialog} listId={listId} onClose={close} />}
      {dialog === "setProperty" && <SetPropertyDialog audience={audience} onClose={close} />}
      {dialog === "erase" && <EraseDialog ids={ids} label={audience.label} onErased={onClear} onClose={close} />}
    </div>
  );
}
