import { Combobox } from "./combobox";

function zoneOptions(current: string) {
  const browsers = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = new Set([current, browsers, "UTC", ...Intl.supportedValuesOf("timeZone")]);
  return [...zones].map((zone) => ({
    value: zone,
    label: zone.replaceAll("_", " "),
    hint: zone === browsers && "this browser",
  }));
}

export function TimeZonePicker({ value, onSelect }: { value: string; onSelect(timeZone: string): void }) {
  return (
    <Combobox
      label="Find a time zone"
      options={zoneOptions(value)}
      value={value}
      onSelect={onSelect}
      nothingFound={(search) => `No time zone is called “${search}”. Try a large city nearby, as Zurich.`}
    />
  );
}
