import { UserRound, X } from "lucide-react";
import { useState } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { Popover } from "@/components/ui/popover";
import { displayName, type Person } from "./identity";
import { PersonPicker } from "./person-picker";

interface PersonChoiceProps {
  person: Person | undefined;
  /** What it means to choose no one. */
  nobody: string;
  onChange(person: Person | undefined): void;
}

export function PersonChoice({ person, nobody, onChange }: PersonChoiceProps) {
  const [open, setOpen] = useState(false);
  const trigger = (
    <Button variant="soft" size="sm" icon={UserRound} className="max-w-60">
      <span className="truncate">{person ? displayName(person) : nobody}</span>
    </Button>
  );
  return (
    <span className="flex items-center gap-1">
      <Popover
        modal
        label="Choose a person"
        trigger={trigger}
        open={open}
        onOpenChange={setOpen}
        className="w-80 p-1.5"
      >
        <PersonPicker
          onPick={(picked) => {
            onChange(picked);
            setOpen(false);
          }}
        />
      </Popover>
      {person && <IconButton icon={X} label={`Back to: ${nobody}`} onClick={() => onChange(undefined)} />}
    </span>
  );
}
