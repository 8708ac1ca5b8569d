import { personaInput, personaSessionInput } from "@/lib/model/persona";
import { deletePersona, savePersona } from "../personas/personas";
import type { Portrait } from "../portrait";
import { INVENTED_PREFIX, SHOP_SCOPE } from "./shop";

const PERSONAS = [
  {
    itemId: `${INVENTED_PREFIX}loyal-camper`,
    properties: {
      firstName: "Loyal",
      lastName: "Camper",
      description: "Orders every few weeks, from a laptop in Lyon.",
      email: "loyal.camper@example.com",
      age: 34,
      nbOfVisits: 14,
      orders: 5,
      totalSpent: 640,
      categoriesViewed: ["Camping", "Hiking"],
    },
    consents: { [`${SHOP_SCOPE}/newsletter`]: { scope: SHOP_SCOPE, typeIdentifier: "newsletter", status: "GRANTED" } },
    session: { deviceCategory: "Desktop", sessionCountryCode: "FR", sessionCity: "Lyon" },
  },
  {
    itemId: `${INVENTED_PREFIX}curious-newcomer`,
    properties: {
      firstName: "Curious",
      lastName: "Newcomer",
      description: "A first visit, from a phone in Berlin.",
      nbOfVisits: 1,
      categoriesViewed: ["Cycling"],
    },
    session: { deviceCategory: "Phone", sessionCountryCode: "DE", sessionCity: "Berlin" },
  },
];

export async function saveSamplePersonas(portrait: Portrait): Promise<void> {
  for (const { session: properties, ...persona } of PERSONAS) {
    const session = personaSessionInput.parse({ itemId: `${persona.itemId}-visit`, scope: SHOP_SCOPE, properties });
    await savePersona(portrait, personaInput.parse(persona), [session]);
  }
}

export async function deleteSamplePersonas(portrait: Portrait): Promise<void> {
  for (const { itemId } of PERSONAS) await deletePersona(portrait, itemId);
}
