import type { EventInput } from "@/lib/model/event";
import { DAY, formatInstant } from "@/lib/model/instant";
import type { Properties } from "@/lib/model/json";

// The invented shop: what it sells, and the events that its pages send.

export const SHOP_SCOPE = "sample-shop";
/** Starts the id of every invented person, session and persona. */
export const INVENTED_PREFIX = "sample-shop-";
export const SIZE_GUIDE = "/guides/size-guide.pdf";

export const CATEGORIES = ["Hiking", "Camping", "Cycling", "Winter"] as const;
export type Category = (typeof CATEGORIES)[number];

export const slugOf = (name: string) => name.toLowerCase().replaceAll(" ", "-");

const product = (category: Category, name: string, price: number) => ({ id: slugOf(name), category, name, price });
export type Product = ReturnType<typeof product>;

export const PRODUCTS: Product[] = [
  product("Hiking", "Trail jacket", 129),
  product("Hiking", "Day pack", 74.5),
  product("Hiking", "Ridge boots", 159),
  product("Camping", "Head torch", 29.9),
  product("Camping", "Pocket stove", 44),
  product("Camping", "Dome tent", 289),
  product("Cycling", "Steel bottle", 19.5),
  product("Cycling", "Repair kit", 24),
  product("Cycling", "Gravel helmet", 89),
  product("Winter", "Merino layer", 64),
  product("Winter", "Ski goggles", 95),
  product("Winter", "Down parka", 249),
];

export interface Page {
  path: string;
  name: string;
  attributes?: Properties;
}

export const HOME: Page = { path: "/", name: "Home" };
export const CART: Page = { path: "/cart", name: "Cart" };
export const ACCOUNT: Page = { path: "/account", name: "Account" };

export const categoryPage = (name: Category): Page => ({ path: `/${slugOf(name)}`, name });

export const productPage = ({ id, name, category }: Product): Page => ({
  path: `/${slugOf(category)}/${id}`,
  name,
  attributes: { product: name, category },
});

/** Where a page view came from. */
export interface Referral {
  referringURL?: string;
  parameters?: Record<string, string>;
}

const pageItem = ({ path, name, attributes }: Page, referringURL?: string) => ({
  itemId: path,
  itemType: "page",
  scope: SHOP_SCOPE,
  properties: { pageInfo: { pageName: name, pagePath: path, referringURL }, attributes },
});

const on = (page: Page, eventType: string, content: Partial<EventInput>): EventInput => ({
  eventType,
  scope: SHOP_SCOPE,
  source: pageItem(page),
  properties: {},
  ...content,
});

export const view = (page: Page, { referringURL, parameters }: Referral = {}) =>
  on(page, "view", {
    source: { itemId: SHOP_SCOPE, itemType: "site", scope: SHOP_SCOPE },
    target: pageItem(page, referringURL),
    flattenedProperties: parameters && { URLParameters: parameters },
  });

export const search = (keyword: string) => on(HOME, "search", { properties: { keyword } });

export const downloadSizeGuide = (page: Page) =>
  on(page, "download", { target: { itemId: SIZE_GUIDE, itemType: "file", properties: { filePath: SIZE_GUIDE } } });

export const addToCart = (added: Product) =>
  on(productPage(added), "addToCart", {
    properties: { product: added.name, category: added.category, price: added.price },
  });

export function purchase(orderNumber: number, cart: Product[]): EventInput {
  const amount = cart.reduce((cents, { price }) => cents + Math.round(price * 100), 0) / 100;
  return on(CART, "purchase", {
    target: { itemId: `Order ${orderNumber}`, itemType: "order", properties: { amount } },
    properties: { amount, currency: "EUR", products: cart.map(({ name }) => name) },
  });
}

export const login = (account: Properties) =>
  on(ACCOUNT, "login", { target: { itemId: "account", itemType: "user", properties: account } });

export const newsletterForm = (fields: { firstName: string; email: string }) =>
  on(HOME, "form", { target: { itemId: "newsletter", itemType: "form" }, flattenedProperties: { fields } });

const GRANT_LASTS_MS = 730 * DAY;

export function consent(typeIdentifier: string, status: "GRANTED" | "DENIED" | "REVOKED", time: number): EventInput {
  const expiry = status === "GRANTED" ? { revokeDate: formatInstant(time + GRANT_LASTS_MS) } : {};
  return on(ACCOUNT, "modifyConsent", {
    properties: { consent: { scope: SHOP_SCOPE, typeIdentifier, status, ...expiry } },
  });
}

/** Days count back from when the sample was loaded; a link's `utm_campaign` is the slug of the name. */
export const CAMPAIGNS = [
  { name: "Trail days", fromDaysAgo: 24, toDaysAgo: -11, cost: 4200, category: "Hiking" },
  { name: "Camping week", fromDaysAgo: 82, toDaysAgo: 72, cost: 1500, category: "Camping" },
] as const;
export type ShopCampaign = (typeof CAMPAIGNS)[number];
