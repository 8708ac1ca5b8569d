"use client";

import { Plus } from "lucide-react";
import { type ComponentProps, useRef, useState } from "react";
import { Button } from "@/components/ui/button";
import { Command, CommandGroup, CommandInput, CommandItem, CommandList } from "@/components/ui/command";
import { Popover } from "@/components/ui/popover";
import { textOf } from "@/lib/conditions/describe/parts";
import { type Starter, startersAt, typedStarters } from "@/lib/conditions/edit/starters";
import type { Condition } from "@/lib/model/condition";
import { useEditing } from "./editing";
import { ranked } from "./ranking";
import { TypeIcon } from "./type-icon";

const SHOWN_UNDER_A_HEADING = 40;
const SEARCH_LABEL = "Find a property, event or segment";

function Marked({ text, search }: { text: string; search: string }) {
  const start = text.toLowerCase().indexOf(search.toLowerCase());
  if (start < 0 || search === "") return text;
  return (
    <>
      {text.slice(0, start)}
      <strong>{text.slice(start, start + search.length)}</strong>
      {text.slice(start + search.length)}
    </>
  );
}

const otherWordsOf = ({ hint, condition }: Starter) =>
  `${hint?.match(/^\D*$/) ?? ""} ${textOf(condition.parameterValues.propertyName).replace(/^properties/, "")}`;

function Starters({ onPick }: { onPick(condition: Condition): void }) {
  const { context, segmentId } = useEditing();
  const [search, setSearch] = useState("");
  const [active, setActive] = useState("");
  const wanted = search.trim();
  const all = startersAt(context, segmentId).map((starter, index) => ({ ...starter, id: `${index}` }));
  const found = wanted
    ? [
        ...ranked(all, wanted, ({ name }) => name, otherWordsOf),
        ...typedStarters(context, wanted).map((starter, index) => ({ ...starter, id: `typed ${index}` })),
      ]
    : all.filter(({ rare }) => !rare);
  const chosen = found.find(({ id }) => id === active) ?? found[0];

  return (
    <Command label={SEARCH_LABEL} value={chosen?.id ?? ""} onValueChange={setActive}>
      <CommandInput
        placeholder={SEARCH_LABEL}
        value={search}
        onValueChange={(text) => {
          setSearch(text);
          setActive("");
        }}
        onKeyDown={(event) => {
          if (!chosen || event.shiftKey || (event.key !== "Tab" && event.key !== "Enter")) return;
          event.preventDefault();
          event.stopPropagation();
          onPick(chosen.condition);
        }}
      />
      <CommandList className="max-h-[min(24rem,calc(var(--radix-popover-content-available-height)-3rem))]">
        {[...new Set(found.map(({ heading }) => heading))].map((heading) => (
          <CommandGroup key={heading} heading={heading}>
            {found
              .filter((starter) => starter.heading === heading)
              .slice(0, SHOWN_UNDER_A_HEADING)
              .map(({ id, name, hint, condition }) => (
                <CommandItem key={id} value={id} hint={hint} onSelect={() => onPick(condition)}>
                  <TypeIcon condition={condition} vocabulary={context.vocabulary} />
                  <span className="truncate">
                    <Marked text={name} search={wanted} />
                  </span>
                </CommandItem>
              ))}
          </CommandGroup>
        ))}
      </CommandList>
    </Command>
  );
}

interface PickerProps extends ComponentProps<typeof Button> {
  onPick(condition: Condition): void;
}

/** A "+" button that opens the one searchable list of all that a row can be about. */
export function Picker({ onPick, ...button }: PickerProps) {
  const [open, setOpen] = useState(false);
  const hasPicked = useRef(false);
  return (
    <Popover
      label="Add a condition"
      trigger={<Button variant="link" size="sm" icon={Plus} {...button} />}
      open={open}
      onOpenChange={(next) => {
        hasPicked.current = false;
        setOpen(next);
      }}
      // The new row has taken the focus.
      onCloseAutoFocus={(event) => hasPicked.current && event.preventDefault()}
      onWheel={(event) => event.stopPropagation()}
      className="w-107"
    >
      <Starters
        onPick={(condition) => {
          hasPicked.current = true;
          setOpen(false);
          onPick(condition);
        }}
      />
    </Popover>
  );
}
