import { X } from "lucide-react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { FixedValue } from "@/components/properties/fixed-value";
import { PropertyPicker } from "@/components/properties/property-picker";
import { IconButton } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { type Option, Select } from "@/components/ui/select";
import { Checkbox } from "@/components/ui/toggles";
import { FORM_FIELDS, type Naming, nameOfPathIn, namingOf, pathNamed } from "@/lib/conditions/describe/action";
import { textOf } from "@/lib/conditions/describe/parts";
import { consentName } from "@/lib/conditions/describe/profile";
import { sourceOf } from "@/lib/conditions/describe/value-source";
import { type ActionInfo, capitalize, humanize, type ValueKind } from "@/lib/conditions/vocabulary";
import type { Action } from "@/lib/model/condition";
import { isObject } from "@/lib/model/json";
import { consentKey } from "@/lib/model/profile";
import { CHOICE_LABELS, hasOwnLook, lookOf } from "./looks";
import { PairsField } from "./pairs-field";
import { ReferenceField } from "./reference-field";
import { SourceField } from "./source-field";
import { TemplateField } from "./template-field";

export interface ParameterProps {
  action: Action;
  name: string;
  info: ActionInfo["parameters"][string];
  eventType?: string;
  onChange(written: unknown): void;
}

interface ControlProps {
  label: string;
  hint?: string;
  text: string;
  onChange(written: unknown): void;
}

const TYPES: Partial<Record<string, ValueKind>> = { text: "text", number: "number", date: "date", boolean: "boolean" };

const EVENT_PARTS = [
  { value: "", label: "All fields of the event and its target" },
  { value: FORM_FIELDS, label: "The fields of the form" },
  { value: "properties", label: "The event’s own fields" },
  { value: "target.properties", label: "The fields of its target" },
];

/** A value from the API that is not among the options is shown as it is. */
function Choice({ label, hint, text, options, onChange }: ControlProps & { options: Option[] }) {
  const isListed = options.some(({ value }) => value === text);
  return (
    <Field label={label} hint={hint}>
      <Select
        value={text}
        options={isListed ? options : [{ value: text, label: text || "Not set" }, ...options]}
        onChange={(chosen) => onChange(chosen || undefined)}
      />
    </Field>
  );
}

function NamedProperty(props: ControlProps & { naming: Naming; required?: boolean; eventType?: string }) {
  const { label, hint, text, naming, required, eventType, onChange } = props;
  return (
    <div className="relative">
      <Field label={label} hint={hint}>
        <PropertyPicker
          item={naming.item}
          eventType={eventType}
          under={naming.root}
          value={pathNamed(naming, text)}
          onChange={(path) => onChange(nameOfPathIn(naming, path))}
        />
      </Field>
      {text && !required && (
        <IconButton
          icon={X}
          label={`Clear ${label}`}
          className="absolute top-6.25 right-8"
          onClick={() => onChange(undefined)}
        />
      )}
    </div>
  );
}

function ConsentChoice({ label, text, onChange }: ControlProps) {
  const vocabulary = useVocabulary();
  const known = vocabulary.consents.map((consent) => ({
    value: consentKey(consent),
    label: consentName(consent, vocabulary),
  }));
  return (
    <Field label={label}>
      <Combobox
        label="Find a consent, or type its key"
        options={[{ value: "", label: "No consent is needed" }, ...known]}
        others={(typed) => [{ value: typed, label: `“${typed}”`, hint: "not seen yet" }]}
        value={text}
        onSelect={(key) => onChange(key || undefined)}
      />
    </Field>
  );
}

/** The control for one parameter of any action, chosen by how the action's type declares it. */
export function ParameterField({ action, name, info, eventType, onChange }: ParameterProps) {
  const { kind, multivalued, defaultValue } = info;
  const look = lookOf(action.type);
  const written = action.parameterValues[name];
  const label = capitalize((info.label ?? humanize(name)).replace(/^An? /, ""));
  const control = { label, hint: look.hints?.[name] ?? info.help, text: textOf(written), onChange };
  const property = TYPES[kind] && { type: TYPES[kind], multivalued };
  const naming = namingOf(action, name, kind);
  const picked = (
    <SourceField label={label} written={written} eventType={eventType} property={property} onChange={onChange} />
  );

  if (sourceOf(written).from !== "fixed") return picked;
  if (isObject(written) || (written == null && look.pairs?.includes(name))) {
    return <PairsField label={label} pairs={written ?? undefined} eventType={eventType} onChange={onChange} />;
  }
  if (kind === "boolean") {
    return <Checkbox label={label} checked={String(written ?? defaultValue) === "true"} onChange={onChange} />;
  }
  if (info.choices) {
    const options = info.choices.map((value) => ({ value, label: CHOICE_LABELS.get(value) ?? humanize(value) }));
    return <Choice {...control} text={textOf(written ?? defaultValue)} options={options} />;
  }
  if (info.refersTo) {
    return (
      <ReferenceField
        label={label}
        kind={info.refersTo}
        multivalued={multivalued}
        written={written}
        onChange={onChange}
      />
    );
  }
  if (name === "rootProperty") return <Choice {...control} label="Which fields" options={EVENT_PARTS} />;
  if (name === "requiredConsent") return <ConsentChoice {...control} />;
  if (naming) return <NamedProperty {...control} naming={naming} required={info.required} eventType={eventType} />;
  if (info.escaping && typeof (written ?? "") === "string") {
    return (
      <TemplateField
        {...control}
        multiline={info.multiline}
        eventType={eventType}
        onChange={(text) => onChange(text || undefined)}
      />
    );
  }
  if (kind !== "text" || !hasOwnLook(action.type)) return picked;
  if (multivalued) return <FixedValue label={label} value={written} property={property} onChange={onChange} />;
  return (
    <Field label={label} hint={control.hint}>
      <Input
        autoComplete="off"
        placeholder={textOf(defaultValue)}
        value={control.text}
        onChange={({ target }) => onChange(target.value || undefined)}
      />
    </Field>
  );
}
