import { Plus, X } from "lucide-react";
import { Button, IconButton } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { useEntry } from "@/components/ui/use-entry";
import type { Properties } from "@/lib/model/json";
import { SourceField } from "./source-field";

type Pair = [name: string, written: unknown];

interface PairsFieldProps {
  label: string;
  pairs: Properties | undefined;
  eventType?: string;
  onChange(pairs: Properties | undefined): void;
}

/** Names with a value each, as headers are. A row counts once it has a name. */
export function PairsField({ label, pairs, eventType, onChange }: PairsFieldProps) {
  const [rows, enter] = useEntry(pairs, (given): Pair[] => Object.entries(given ?? {}), onChange);

  function set(next: Pair[]) {
    const named = next.filter(([name]) => name !== "").map(([name, written]) => [name, written ?? null]);
    enter(next, named.length > 0 ? Object.fromEntries(named) : undefined);
  }

  return (
    <fieldset className="flex min-w-0 flex-col gap-2">
      <legend className="mb-1.5 font-medium text-xs">{label}</legend>
      {rows.map(([name, written], index) => (
        <div
          key={index}
          className="relative grid grid-cols-2 gap-3 rounded-lg border bg-canvas p-3 pr-9 *:nth-3:col-span-2"
        >
          <Field
            label="Name"
            error={rows.findIndex(([other]) => other === name) < index && name ? "Used above" : undefined}
          >
            <Input value={name} onChange={({ target }) => set(rows.with(index, [target.value, written]))} />
          </Field>
          <SourceField
            label="Value"
            originLabel="Take the value from"
            written={written}
            eventType={eventType}
            onChange={(next) => set(rows.with(index, [name, next]))}
          />
          <IconButton
            icon={X}
            label={`Remove ${name || "this row"}`}
            className="absolute top-1 right-1"
            onClick={() => set(rows.toSpliced(index, 1))}
          />
        </div>
      ))}
      <Button
        variant="link"
        size="sm"
        icon={Plus}
        className="self-start"
        onClick={() => set([...rows, ["", undefined]])}
      >
        Add a row
      </Button>
    </fieldset>
  );
}
