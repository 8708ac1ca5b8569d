import { FixedValue } from "@/components/properties/fixed-value";
import { PropertyPicker } from "@/components/properties/property-picker";
import { Field } from "@/components/ui/field";
import { Textarea } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { useEntry } from "@/components/ui/use-entry";
import { sourceOf, type ValueSource, writtenOf } from "@/lib/conditions/describe/value-source";
import type { PropertyInfo } from "@/lib/conditions/vocabulary";
import { EVENT_TIME } from "./set-property";

type Source = ValueSource | { from: "time" };

const ORIGINS: { value: Source["from"]; label: string }[] = [
  { value: "fixed", label: "A fixed value" },
  { value: "event", label: "The event" },
  { value: "profile", label: "The profile" },
  { value: "session", label: "The session" },
  { value: "time", label: "The time of the event" },
  { value: "formula", label: "A formula" },
];

function blank(from: Source["from"]): Source {
  if (from === "fixed") return { from, value: undefined };
  if (from === "formula") return { from, formula: "" };
  return from === "time" ? { from } : { from, path: "" };
}

interface SourceFieldProps {
  label: string;
  originLabel?: string;
  written: unknown;
  onChange(written: unknown): void;
  eventType?: string;
  /** Settles the type of a fixed value. */
  property?: Pick<PropertyInfo, "type" | "multivalued">;
  offersTime?: boolean;
}

/** A value that is fixed, or taken from the event, the profile or the session when the rule runs. */
export function SourceField(props: SourceFieldProps) {
  const { label, originLabel = `${label}: take it from`, written, eventType, property, offersTime } = props;
  const read = (given: unknown): Source => (offersTime && given === EVENT_TIME ? { from: "time" } : sourceOf(given));
  const [source, enter] = useEntry(written, read, props.onChange);
  const set = (next: Source) => enter(next, next.from === "time" ? EVENT_TIME : writtenOf(next));

  return (
    <>
      <Field label={originLabel}>
        <Select
          value={source.from}
          options={ORIGINS.filter(({ value }) => offersTime || value !== "time")}
          onChange={(from) => set(blank(from))}
        />
      </Field>
      {source.from === "fixed" && (
        <FixedValue
          label={label}
          value={source.value}
          property={property}
          onChange={(value) => set({ ...source, value })}
        />
      )}
      {source.from === "formula" && (
        <Field label="Formula" hint="Such as event.properties.price * event.properties.quantity">
          <Textarea
            rows={2}
            spellCheck={false}
            className="font-mono text-xs"
            value={source.formula}
            onChange={({ target }) => set({ ...source, formula: target.value })}
          />
        </Field>
      )}
      {"path" in source && (
        <Field label={source.from === "event" ? "Field of the event" : `Property of the ${source.from}`}>
          <PropertyPicker
            item={source.from}
            eventType={eventType}
            under={source.from === "event" ? [] : ["properties"]}
            value={source.path}
            onChange={(path) => set({ ...source, path })}
          />
        </Field>
      )}
    </>
  );
}
