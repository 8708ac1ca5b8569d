import { Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { FixedValue } from "@/components/properties/fixed-value";
import { PropertyPicker } from "@/components/properties/property-picker";
import { PropertyValue } from "@/components/properties/property-value";
import { useNames } from "@/components/properties/use-names";
import { Button, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { formatPath, type Path, valueAt } from "@/lib/conditions/path";
import { findProperty, stepsOf } from "@/lib/conditions/vocabulary";
import { isObject, own, type Properties } from "@/lib/model/json";

interface EditedProps {
  item: "profile" | "session";
  properties: Properties;
  onChange(properties: Properties): void;
}

function withValue(holder: unknown, [step, ...rest]: Path, value: unknown): Properties {
  const inner = rest.length > 0 ? withValue(own(holder, String(step)), rest, value) : value;
  return { ...(isObject(holder) && holder), [String(step)]: inner };
}

function PropertyDialog({
  item,
  properties,
  editing,
  onChange,
  onClose,
}: EditedProps & { editing: string; onClose(): void }) {
  const vocabulary = useVocabulary();
  const names = useNames();
  const valueOfPath = (at: string) => (at ? valueAt({ properties }, stepsOf(at)) : undefined);
  const [path, setPath] = useState(editing);
  const [value, setValue] = useState(valueOfPath(editing));
  const steps = stepsOf(path).slice(1);
  return (
    <ConfirmDialog
      title={editing ? `Edit ${names.property(path, item)}` : `Add a ${item} property`}
      confirmLabel="Apply"
      disabled={steps.length === 0 || value === undefined}
      onConfirm={() => onChange(withValue(properties, steps, value))}
      onClose={onClose}
    >
      {!editing && (
        <Field label="Property">
          <PropertyPicker
            item={item}
            under={["properties"]}
            value={path}
            onChange={(chosen) => {
              setPath(chosen);
              setValue(valueOfPath(chosen));
            }}
          />
        </Field>
      )}
      {path && (
        <FixedValue
          key={path}
          label="Value"
          value={value}
          property={findProperty(vocabulary, item, path)}
          onChange={setValue}
        />
      )}
    </ConfirmDialog>
  );
}

export function Line({ name, children }: { name: string; children: ReactNode }) {
  return (
    <li className="flex min-h-9.5 items-center gap-1 py-1 pr-2 pl-3.5">
      <span className="wrap-anywhere w-1/3 shrink-0 pr-2 text-muted">{name}</span>
      {children}
    </li>
  );
}

/** The properties of a persona or of its session. The children are further `Line`s. */
export function PropertiesCard({ title, children, ...edited }: EditedProps & { title: string; children?: ReactNode }) {
  const { item, properties, onChange } = edited;
  const names = useNames();
  const [editing, setEditing] = useState<string>();
  const rows = Object.entries(properties)
    .map(([key, value]) => ({ key, value, path: formatPath(["properties", key]) }))
    .map((row) => ({ ...row, name: names.property(row.path, item) }))
    .sort((a, b) => a.name.localeCompare(b.name));
  const remove = (gone: string) =>
    onChange(Object.fromEntries(Object.entries(properties).filter(([key]) => key !== gone)));
  const add = (
    <Button variant="link" size="sm" icon={Plus} onClick={() => setEditing("")}>
      Add a property
    </Button>
  );
  return (
    <Card flush title={title} actions={add}>
      <ul className="divide-y">
        {rows.map(({ key, name, path, value }) => (
          <Line key={key} name={name}>
            <span className="wrap-anywhere min-w-0 grow">
              <PropertyValue value={value} />
            </span>
            <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => setEditing(path)} />
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => remove(key)} />
          </Line>
        ))}
        {children}
      </ul>
      {editing !== undefined && <PropertyDialog {...edited} editing={editing} onClose={() => setEditing(undefined)} />}
    </Card>
  );
}
