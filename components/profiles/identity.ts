import type { Properties } from "@/lib/model/json";

/** As much of a profile as it takes to name someone. */
export interface Person {
  itemId: string;
  properties: Properties;
}

function textOf({ properties }: Person, ...names: string[]): string | undefined {
  const texts = names.map((name) => [properties[name]].flat()[0]);
  return texts.find((text): text is string => typeof text === "string" && text.trim() !== "")?.trim();
}

export const emailOf = (person: Person) => textOf(person, "email", "emailAddress");

/** Their name, else their email; nothing for someone known only by id. */
export function knownName(person: Person): string | undefined {
  const full = [textOf(person, "firstName"), textOf(person, "lastName")].filter(Boolean).join(" ");
  return full || textOf(person, "name", "fullName") || emailOf(person);
}

/** The end of a long id, since ids made from the time all start alike. */
export const shortId = (id: string) => (id.length > 16 ? id.slice(-6) : id);

export function displayName(person: Person): string {
  return knownName(person) ?? `${person.properties.nbOfVisits ? "Visitor" : "Person"} ${shortId(person.itemId)}`;
}

export const placeOf = (person: Person) =>
  [textOf(person, "city"), textOf(person, "country", "countryName")].filter(Boolean).join(", ");

export const profileHref = (id: string) => `/profiles/${encodeURIComponent(id)}`;
