import { Plus } from "lucide-react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { PropertyPicker } from "@/components/properties/property-picker";
import { useNames } from "@/components/properties/use-names";
import { Button } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { findProperty, type Vocabulary } from "@/lib/conditions/vocabulary";
import { RESTRICTED_EVENT_TYPES } from "@/lib/model/event";
import type { Properties } from "@/lib/model/json";

const OWN_FIELD = /^(properties|flattenedProperties|target\.(itemId|properties))/;
const USUAL_FIELDS = 5;

/** An event as it is typed: a text for each path. */
export type Typed = Record<string, string>;

/** A field is a number or a flag if stored events have it so, or else if it is written as one. */
export function valuesOf(typed: Typed, vocabulary: Vocabulary): Properties {
  const values = Object.entries(typed).map(([path, text]) => {
    const type = path.includes("roperties") ? findProperty(vocabulary, "event", path, typed.eventType)?.type : "text";
    const isNumber = type ? type === "number" && text.trim() !== "" : String(Number(text)) === text;
    if (isNumber && Number.isFinite(Number(text))) return [path, Number(text)];
    const isFlag = (type ?? "boolean") === "boolean" && /^(true|false)$/.test(text);
    return [path, isFlag ? text === "true" : text];
  });
  return Object.fromEntries(values);
}

export function EventFields({ typed, onChange }: { typed: Typed; onChange(typed: Typed): void }) {
  const { eventTypes } = useVocabulary();
  const names = useNames();
  const { eventType = "", ...fields } = typed;
  const types = new Set([...eventTypes.map(({ id }) => id), ...RESTRICTED_EVENT_TYPES, "sessionCreated", eventType]);

  /** Another type has other fields: those that its stored events mostly carry. */
  function chooseType(chosen: string) {
    const usual = (eventTypes.find(({ id }) => id === chosen)?.properties ?? [])
      .filter(({ path, type, fill = 0 }) => OWN_FIELD.test(path) && type !== "entries" && fill > 0.5)
      .slice(0, USUAL_FIELDS)
      .map(({ path }) => [path, ""]);
    if (chosen !== eventType)
      onChange({ ...Object.fromEntries(usual), ...(typed.scope && { scope: typed.scope }), eventType: chosen });
  }

  return (
    <>
      <Field label="Type of event">
        <Combobox
          label="Find or name a type of event"
          options={[...types].filter(Boolean).map((id) => ({ value: id, label: names.eventType(id) }))}
          others={(text) => [{ value: text, label: `“${text}”`, hint: "not seen yet" }]}
          value={eventType}
          onSelect={chooseType}
        />
      </Field>
      {Object.entries(fields).map(([path, text]) => (
        <Field key={path} label={names.property(path, "event")}>
          <Input
            autoComplete="off"
            value={text}
            onChange={({ target }) => onChange({ ...typed, [path]: target.value })}
          />
        </Field>
      ))}
      <PropertyPicker
        item="event"
        eventType={eventType}
        onChange={(path) => onChange({ ...typed, [path]: typed[path] ?? "" })}
        trigger={
          <Button variant="link" size="sm" icon={Plus} className="self-start">
            Add a field
          </Button>
        }
      />
    </>
  );
}
