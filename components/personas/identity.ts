import { knownName, type Person } from "@/components/profiles/identity";
import { textOf } from "@/lib/conditions/describe/parts";

export const personaName = (persona: Person) => knownName(persona) ?? persona.itemId;

export const descriptionOf = ({ properties }: Person) => textOf(properties.description);

export const personaHref = (id: string) => `/personas/${encodeURIComponent(id)}`;
