import { all, eventProperty } from "@/lib/conditions/wire";
import { type Address, call } from "../api";
import { EVENT_MIX } from "../site";
import type { Visitors } from "./visitors";

interface Page {
  list: unknown[];
  scrollIdentifier?: string;
}

const PAGE = { limit: 1000, scrollTimeValidity: "5m" };

/** Reads back the events stored since an instant, through Unomi's API, and compares them with what was acknowledged. */
export async function checkStored(server: Address, { mark, acknowledged }: Visitors, since: Date) {
  const condition = all(
    eventProperty("timeStamp", "greaterThanOrEqualTo", { propertyValueDate: since.toISOString() }),
    eventProperty("eventType", "in", Object.keys(EVENT_MIX)),
  );
  const serialIn = new RegExp(`${mark}(\\d+)`);
  const copies = new Map<number, number>();
  let page = await call<Page>(server, "/cxs/events/search", { condition, ...PAGE });
  for (;;) {
    for (const event of page.list) {
      const serial = Number(JSON.stringify(event).match(serialIn)?.[1]);
      copies.set(serial, (copies.get(serial) ?? 0) + 1);
    }
    const { list, scrollIdentifier } = page;
    if (list.length === 0 || !scrollIdentifier) break;
    page = await call<Page>(server, "/cxs/events/search", { scrollIdentifier, ...PAGE });
  }
  return {
    acknowledged: acknowledged.length,
    missing: acknowledged.filter((serial) => !copies.has(serial)).length,
    doubled: acknowledged.filter((serial) => (copies.get(serial) ?? 0) > 1).length,
  };
}
