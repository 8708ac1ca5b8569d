import { createHash } from "node:crypto";
import { z } from "zod";
import { readSample } from "@/lib/db/sample";
import { visitorQuery } from "@/lib/model/context";
import { ConflictError, InputError } from "@/lib/model/errors";
import type { EventInput } from "@/lib/model/event";
import type { Actor } from "../accounts/permissions";
import type { Portrait } from "../portrait";
import { collectEvents } from "../tracking/collect";
import * as shop from "./shop";

// A signed-in user's own walk through the shop. It uses no visitor cookie, which their real site may share.

const product = z.string().transform((id, context) => {
  const found = shop.PRODUCTS.find((each) => each.id === id);
  if (!found) context.addIssue(`The shop sells no "${id}"`);
  return found ?? z.NEVER;
});

const step = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("view"), path: z.string() }),
  z.object({ kind: z.literal("addToCart"), product }),
  z.object({ kind: z.literal("download"), product }),
  z.object({ kind: z.literal("purchase"), products: z.array(product).min(1).max(100) }),
  z.object({ kind: z.literal("subscribe"), firstName: z.string().max(100), email: z.email() }),
]);
export type ShopStep = z.input<typeof step>;

export const shopVisit = z.object({ visit: z.string().regex(/^\w{1,40}$/), step });

const PAGES = [shop.HOME, shop.CART, ...shop.CATEGORIES.map(shop.categoryPage), ...shop.PRODUCTS.map(shop.productPage)];

function eventsOf(taken: z.output<typeof step>, now: number): EventInput[] {
  switch (taken.kind) {
    case "view": {
      const page = PAGES.find(({ path }) => path === taken.path);
      if (!page) throw InputError.at(["step", "path"], `The shop has no page ${taken.path}`);
      return [shop.view(page)];
    }
    case "addToCart":
      return [shop.addToCart(taken.product)];
    case "download":
      return [shop.downloadSizeGuide(shop.productPage(taken.product))];
    case "purchase":
      return [shop.purchase(100_000 + (Math.floor(now / 1000) % 900_000), taken.products)];
    case "subscribe":
      return [
        shop.newsletterForm({ firstName: taken.firstName, email: taken.email }),
        shop.consent("newsletter", "GRANTED", now),
      ];
  }
}

/** The prefix makes the profile go when the sample does. */
const shopperId = ({ id }: Actor) => shop.INVENTED_PREFIX + createHash("sha256").update(id).digest("hex").slice(0, 12);

export const shelves = () =>
  shop.CATEGORIES.map((category) => ({
    ...shop.categoryPage(category),
    products: shop.PRODUCTS.filter((each) => each.category === category).map((each) => ({
      ...each,
      path: shop.productPage(each).path,
    })),
  }));

export async function takeStep(
  portrait: Portrait,
  actor: Actor,
  input: z.output<typeof shopVisit>,
  userAgent?: string,
) {
  const events = eventsOf(input.step, portrait.clock.now());
  if ((await readSample(portrait.db))?.status !== "ready") throw new ConflictError("The sample shop is not loaded");
  const { profileId } = await collectEvents(
    portrait,
    { profileId: shopperId(actor), sessionId: `${shopperId(actor)}-${input.visit}`, events },
    {
      query: visitorQuery.parse({}),
      isTrusted: false,
      request: {
        header: (name) => (name.toLowerCase() === "user-agent" ? userAgent : undefined),
        parameter: () => undefined,
        location: () => undefined,
      },
    },
  );
  return { profileId };
}
