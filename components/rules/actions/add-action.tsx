import { Plus } from "lucide-react";
import { useRef, useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { IconTile } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Command, CommandEmpty, CommandInput, CommandItem, CommandList, matchesSearch } from "@/components/ui/command";
import { Popover } from "@/components/ui/popover";
import type { Action } from "@/lib/model/condition";
import { lookOf } from "./looks";

function ActionTypes({ onPick }: { onPick(action: Action): void }) {
  const [search, setSearch] = useState("");
  // The actions of Portrait's own rules are there for someone who looks for them.
  const types = useVocabulary().actionTypes.filter(({ name, description = "", hidden }) =>
    search.trim() ? matchesSearch(hidden ? name : `${name} ${description}`, search) : !hidden,
  );
  return (
    <Command label="Find an action">
      <CommandInput placeholder="Find an action" value={search} onValueChange={setSearch} />
      <CommandList>
        <CommandEmpty />
        {types.map(({ id, name, hidden }) => (
          <CommandItem
            key={id}
            value={id}
            hint={hidden && "advanced"}
            onSelect={() => onPick({ type: id, parameterValues: { ...lookOf(id).start } })}
          >
            <IconTile icon={lookOf(id).icon} tone="orange" />
            <span className="truncate">{name}</span>
          </CommandItem>
        ))}
      </CommandList>
    </Command>
  );
}

export function AddAction({ onAdd }: { onAdd(action: Action): void }) {
  const [open, setOpen] = useState(false);
  const hasPicked = useRef(false);
  return (
    <Popover
      label="Add an action"
      align="center"
      className="w-80"
      trigger={
        <Button icon={Plus} className="nopan w-full">
          Add action
        </Button>
      }
      open={open}
      onOpenChange={(next) => {
        hasPicked.current = false;
        setOpen(next);
      }}
      // The new action's form takes the focus.
      onCloseAutoFocus={(event) => hasPicked.current && event.preventDefault()}
    >
      <ActionTypes
        onPick={(action) => {
          hasPicked.current = true;
          setOpen(false);
          onAdd(action);
        }}
      />
    </Popover>
  );
}
