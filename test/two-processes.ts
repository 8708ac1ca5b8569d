import { onTestFinished } from "vitest";
import { openDatabase } from "@/lib/db/database";
import { createApp } from "@/lib/http/app";
import { openPortrait } from "@/lib/services/portrait";
import { shopOn } from "./shop";

/** Another runtime on the same database, with its own connections, queue and definitions, as a second server has. */
export async function secondShop(shop, { url = shop.portrait.db.url, ...resources } = {}) {
  const { clock, log, settings } = shop.portrait;
  const db = openDatabase(url, () => {});
  const portrait = await openPortrait({ db, clock, log, settings, ...resources });
  onTestFinished(async () => {
    await portrait.close();
    await db.close();
  });
  return shopOn({ ...shop, portrait, app: createApp(portrait) });
}
