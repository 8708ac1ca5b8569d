import type { Properties } from "@/lib/model/json";
import type { Profile } from "@/lib/model/profile";
import { CONCEALED_TAG, PERSONAL_IDENTIFIER_TAG, type PropertyType } from "@/lib/model/property-type";
import type { ValueType } from "./value-types";

export function without(properties: Properties, names: ReadonlySet<string>): Properties {
  const kept = { ...properties };
  for (const name of names) if (name in kept) delete kept[name];
  return kept;
}

/** What is declared about the properties of profiles. */
export class ProfileProperties {
  readonly personalIdentifiers: ReadonlySet<string>;
  readonly concealed: ReadonlySet<string>;
  private readonly types: ReadonlyMap<string, PropertyType>;
  private readonly mappings: ReadonlyMap<string, string>;

  constructor(
    all: PropertyType[],
    private readonly valueTypes: ReadonlyMap<string, ValueType>,
  ) {
    const types = all.filter(({ target }) => target !== "sessions");
    const tagged = (tag: string) =>
      new Set(types.flatMap(({ itemId, metadata }) => (metadata.systemTags.includes(tag) ? [itemId] : [])));
    this.personalIdentifiers = tagged(PERSONAL_IDENTIFIER_TAG);
    this.concealed = tagged(CONCEALED_TAG);
    this.types = new Map(types.map((type) => [type.itemId, type]));
    this.mappings = new Map(types.flatMap((type) => type.automaticMappingsFrom.map((name) => [name, type.itemId])));
  }

  typeOf(name: string): PropertyType | undefined {
    return this.types.get(name);
  }

  /** The property that an event's field of this name is copied to. */
  mappedName(name: string): string {
    return this.mappings.get(name) ?? name;
  }

  convert(name: string, value: unknown): unknown {
    const convert = this.valueTypes.get(this.types.get(name)?.type ?? "")?.convert;
    const converted = (each: unknown) => (each == null ? each : (convert?.(each) ?? each));
    return Array.isArray(value) ? value.map(converted) : converted(value);
  }

  /** The profile as a session keeps it. */
  copyForSession({ version: _version, ...profile }: Profile): Profile {
    return { ...profile, properties: without(profile.properties, this.personalIdentifiers) };
  }
}
