import { useState } from "react";
import { Command, CommandEmpty, CommandInput, CommandItem, CommandList } from "@/components/ui/command";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Person } from "./identity";
import { PersonLabel } from "./person-link";
import { usePeople } from "./queries";

interface PersonPickerProps {
  /** The ids of people not to offer. */
  except?: readonly string[];
  onPick(person: Person): void;
}

/** A search box over a list of people, to stand in a dialog or a popover. */
export function PersonPicker({ except = [], onPick }: PersonPickerProps) {
  const [search, setSearch] = useState("");
  const settled = useDebounced(search, 150);
  const { data, error, isPlaceholderData } = usePeople({ search: settled, limit: 20 });
  // Enter must not pick someone from the results of an earlier search.
  const stale = isPlaceholderData || settled !== search;
  return (
    <Command label="Find a person" className="overflow-clip rounded-lg border border-line-strong">
      <CommandInput
        autoFocus
        maxLength={255}
        placeholder="Name, email or id"
        value={search}
        onValueChange={setSearch}
      />
      <CommandList key={String(stale)} className="h-56">
        <CommandEmpty>{error?.message ?? (data ? "Nobody found" : "Searching…")}</CommandEmpty>
        {data?.people
          .filter((person) => !except.includes(person.itemId))
          .map((person) => (
            <CommandItem key={person.itemId} value={person.itemId} disabled={stale} onSelect={() => onPick(person)}>
              <PersonLabel person={person} />
            </CommandItem>
          ))}
      </CommandList>
    </Command>
  );
}
