import type { ReactElement } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { Combobox } from "@/components/ui/combobox";
import { fillHint, propertiesAt } from "@/lib/conditions/describe/property";
import { formatPath } from "@/lib/conditions/path";
import { findProperty, type Item, propertyName, stepsOf } from "@/lib/conditions/vocabulary";

const EVENT_PLACES = [
  { root: ["properties"], hint: "of the event" },
  { root: ["flattenedProperties", "fields"], hint: "field of a form" },
  { root: ["target", "properties"], hint: "of the event’s target" },
];
const OWN_PLACE = [{ root: ["properties"], hint: "new property" }];
const WHOLE_PATH = /^(properties|systemProperties|flattenedProperties|target|source|consents|scores)\./;

interface PropertyPickerProps {
  item: Item;
  /** Offers the fields of this type of event, not those of all. */
  eventType?: string;
  /** Offers only what lies below these steps. */
  under?: string[];
  value?: string;
  onChange(path: string): void;
  trigger?: ReactElement;
}

/** Chooses a property by its name. One that no data has shown yet can be typed. */
export function PropertyPicker({ item, eventType, under = [], value, onChange, trigger }: PropertyPickerProps) {
  const vocabulary = useVocabulary();
  const isOffered = (path: string) => under.every((step, index) => stepsOf(path)[index] === step);
  const known = propertiesAt({ vocabulary, eventType, place: "rule" }, item)
    .filter(({ path }) => isOffered(path))
    .map((property) => ({ value: property.path, label: property.name, hint: fillHint(property) }));
  const chosen = value && (findProperty(vocabulary, item, value, eventType)?.path ?? value);
  const isListed = !chosen || known.some((option) => option.value === chosen);

  function typedOptions(typed: string) {
    if (WHOLE_PATH.test(typed)) return isOffered(typed) ? [{ value: typed, label: typed, hint: "as a path" }] : [];
    return (item === "event" ? EVENT_PLACES : OWN_PLACE)
      .map(({ root, hint }) => ({ value: formatPath([...root, typed]), label: `“${typed}”`, hint }))
      .filter((option) => isOffered(option.value));
  }

  return (
    <Combobox
      label={item === "event" ? "Find or name a field" : "Find or name a property"}
      options={isListed ? known : [{ value: chosen, label: propertyName(vocabulary, item, chosen) }, ...known]}
      others={typedOptions}
      value={chosen}
      onSelect={onChange}
      trigger={trigger}
    />
  );
}
