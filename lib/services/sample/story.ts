import type { EventInput } from "@/lib/model/event";
import { DAY, HOUR, MINUTE } from "@/lib/model/instant";
import { type Customer, inventCustomer } from "./customers";
import { Dice } from "./dice";
import * as shop from "./shop";

// What an invented customer did. The same number and end always give the same story.

export const STORY_DAYS = 120;

export interface Scene {
  time: number;
  event: EventInput;
  /** The visit's place among the customer's visits. */
  visit: number;
  /** Its user agent. Each device has a profile of its own until the customer logs in on it. */
  device: string;
}

export interface Story {
  number: number;
  customer: Customer;
  scenes: Scene[];
}

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);
const busyness = (hour: number) => (hour < 6 ? 1 : 5) + (hour === 12 ? 3 : 0) + (hour >= 18 && hour < 22 ? 6 : 0);
const REFERRERS = ["https://www.google.com/", undefined, "https://www.instagram.com/", "https://duckduckgo.com/"];

function firstDaysAgo(dice: Dice): number {
  if (!dice.chance(0.18)) return Math.floor(STORY_DAYS * dice.next() ** 1.1);
  const { fromDaysAgo, toDaysAgo } = dice.favour(shop.CAMPAIGNS);
  return dice.between(Math.max(toDaysAgo, 0), fromDaysAgo - 1);
}

function visitTimes(dice: Dice, { habits }: Customer, end: number): number[] {
  const times: number[] = [];
  let day = Math.floor(end / DAY) - firstDaysAgo(dice);
  for (let left = dice.between(habits.visits[0], habits.visits[1]); left > 0; left--) {
    const isFriday = new Date(day * DAY).getUTCDay() === 5;
    if (isFriday && dice.chance(0.3)) day += dice.between(1, 2);
    times.push(day * DAY + dice.pick(HOURS, busyness) * HOUR + dice.between(0, HOUR));
    day += 1 + Math.floor(-Math.log(1 - dice.next()) * habits.daysApart);
  }
  const past = times.filter((time) => time < end);
  return past.length > 0 ? past : [end - dice.between(MINUTE, STORY_DAYS * DAY)];
}

class Storyteller {
  readonly scenes: Scene[] = [];
  private readonly loggedInOn = new Set<string>();
  private cart: shop.Product[] = [];
  private newsletter: "unasked" | "subscribed" | "declined" = "unasked";
  private setting = { time: 0, visit: 0, device: "" };

  constructor(
    private readonly dice: Dice,
    private readonly customer: Customer,
    private readonly end: number,
  ) {}

  tellVisit(visit: number, time: number): void {
    const { dice, customer } = this;
    const [usual = "", other = ""] = customer.devices;
    this.setting = { time, visit, device: this.loggedInOn.size > 0 && dice.chance(0.05) ? other : usual };
    const campaign = this.arrive();
    if (!campaign && dice.chance(0.12)) return;

    this.browse(campaign?.category ?? (dice.chance(0.7) ? customer.favourite : dice.pick(shop.CATEGORIES)));
    if (this.setting.device === other || (this.loggedInOn.size === 0 && dice.chance(0.45))) this.logIn();
    this.considerNewsletter();
    if (this.cart.length > 0 && dice.chance(0.8)) this.checkOut(customer.habits.buys + (campaign ? 0.15 : 0));
    if (dice.chance(0.6)) this.cart = [];
  }

  private does(event: EventInput): void {
    this.scenes.push({ ...this.setting, event });
    this.setting.time += this.dice.between(6000, 110_000);
  }

  private arrive(): shop.ShopCampaign | undefined {
    const { dice } = this;
    const daysAgo = (this.end - this.setting.time) / DAY;
    const running = shop.CAMPAIGNS.find(({ fromDaysAgo, toDaysAgo }) => daysAgo < fromDaysAgo && daysAgo > toDaysAgo);
    if (!running || dice.chance(0.6)) {
      this.does(shop.view(shop.HOME, { referringURL: dice.favour(REFERRERS) }));
      return undefined;
    }
    const [utm_source, referringURL] =
      this.newsletter === "subscribed" ? ["newsletter", "https://mail.example.com/"] : ["instagram", REFERRERS[2]];
    const parameters = { utm_campaign: shop.slugOf(running.name), utm_source: String(utm_source) };
    this.does(shop.view({ path: "/sale", name: running.name }, { referringURL, parameters }));
    return running;
  }

  private browse(category: shop.Category): void {
    const { dice } = this;
    const shelf = shop.PRODUCTS.filter((product) => product.category === category);
    if (dice.chance(0.15)) this.does(shop.search(dice.favour(shelf).name.toLowerCase()));
    else if (dice.chance(0.5)) this.does(shop.view(shop.categoryPage(category)));
    for (const product of new Set([dice.favour(shelf), dice.favour(shelf)])) {
      const page = shop.productPage(product);
      this.does(shop.view(page));
      if (dice.chance(0.05)) this.does(shop.downloadSizeGuide(page));
      if (this.cart.includes(product) || !dice.chance(this.customer.habits.carts)) continue;
      this.cart.push(product);
      this.does(shop.addToCart(product));
    }
  }

  private logIn(): void {
    if (this.loggedInOn.has(this.setting.device)) return;
    const isNew = this.loggedInOn.size === 0;
    this.loggedInOn.add(this.setting.device);
    this.does(shop.login(this.customer.account));
    if (isNew && this.dice.chance(0.5))
      this.does(shop.consent("partnerOffers", this.dice.chance(0.3) ? "GRANTED" : "DENIED", this.setting.time));
  }

  private considerNewsletter(): void {
    const { dice, customer } = this;
    if (this.newsletter === "subscribed" && dice.chance(0.03)) {
      this.newsletter = "declined";
      this.does(shop.consent("newsletter", "REVOKED", this.setting.time));
    }
    if (this.newsletter !== "unasked" || !dice.chance(customer.habits.signsUp / 2)) return;
    this.newsletter = "subscribed";
    this.does(shop.newsletterForm({ firstName: customer.account.firstName, email: customer.account.email }));
    this.does(shop.consent("newsletter", "GRANTED", this.setting.time));
  }

  private checkOut(chanceToBuy: number): void {
    this.does(shop.view(shop.CART));
    if (!this.dice.chance(chanceToBuy)) return;
    this.logIn();
    const orderNumber = 10_000 + Math.floor((this.setting.time - this.end + STORY_DAYS * DAY) / (2 * MINUTE));
    this.does(shop.purchase(orderNumber, this.cart));
    this.cart = [];
  }
}

export function storyOf(number: number, end: number): Story {
  const dice = new Dice(number);
  const customer = inventCustomer(dice, number, new Date(end).getUTCFullYear());
  const teller = new Storyteller(dice, customer, end);
  for (const [visit, time] of visitTimes(dice, customer, end).entries()) {
    teller.tellVisit(visit, Math.max(time, (teller.scenes.at(-1)?.time ?? 0) + HOUR));
  }
  return { number, customer, scenes: teller.scenes.filter(({ time }) => time < end) };
}
