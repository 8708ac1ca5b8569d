import { createHash } from "node:crypto";

// The invented shop whose past fills the store and whose visitors make the traffic.

export const SCOPE = "bench-shop";
export const ORIGIN = "https://shop.example";
export const CATEGORIES = ["tents", "packs", "boots", "stoves", "jackets", "maps", "ropes", "lamps", "bikes", "boats"];
export const COUNTRIES = ["DE", "FR", "GB", "US", "ES", "IT", "PL", "NL", "SE", "CH"];
export const PLANS = ["free", "basic", "plus", "pro"];
export const [PAGES, BUTTONS, FORMS] = [200, 40, 10];

/** Of every hundred events that follow the first view of a visit. */
export const EVENT_MIX = { view: 55, click: 27, addToCart: 10, form: 3, purchase: 5 };
export type EventType = keyof typeof EVENT_MIX;
export const EVENT_DECK = Object.entries(EVENT_MIX).flatMap(([type, share]) =>
  Array<EventType>(share).fill(type as EventType),
);

export const categoryOf = (page: number) => CATEGORIES[page % CATEGORIES.length];
export const pathOf = (page: number) => `/${categoryOf(page)}/item-${page}`;

/** The store's SQL works out the same id, as `md5(n::text)::uuid`. */
export const storedProfileId = (n: number) =>
  createHash("md5")
    .update(String(n))
    .digest("hex")
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

export const pageItem = (page: number, query = "") => ({
  itemType: "page",
  itemId: `page-${page}`,
  scope: SCOPE,
  properties: {
    pageInfo: {
      pageName: `Item ${page}`,
      pagePath: pathOf(page),
      destinationURL: `${ORIGIN}${pathOf(page)}${query}`,
      referringURL: `${ORIGIN}/`,
      language: "en",
    },
    attributes: { category: categoryOf(page) },
  },
});

/** An event as the official tracker sends it. `pick` chooses the button, the form or the amount. */
export function eventOn(eventType: EventType, page: number, pick: number, query = "") {
  const here = pageItem(page, query);
  const on = (itemType: string, itemId: string, properties?: object) => ({
    eventType,
    scope: SCOPE,
    source: here,
    target: { itemType, itemId, scope: SCOPE, properties },
  });
  const total = 10 + (pick % 290) + 0.95;
  switch (eventType) {
    case "view":
      return { eventType, scope: SCOPE, source: { itemType: "site", itemId: "shop", scope: SCOPE }, target: here };
    case "click":
      return on("button", `button-${pick % BUTTONS}`);
    case "form":
      return {
        ...on("form", `form-${pick % FORMS}`),
        flattenedProperties: { fields: { size: String(36 + (pick % 10)) } },
      };
    case "addToCart":
      return on("product", `product-${page}`, { category: categoryOf(page), price: total });
    case "purchase":
      return { ...on("order", `order-${pick}`, { category: categoryOf(page), total }), properties: { total } };
  }
}
