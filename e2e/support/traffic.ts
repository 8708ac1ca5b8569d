import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import { PEER_KEY } from "./server";

const SENDERS = 12;
const PEOPLE = 30;
const NO_ANSWER = 0;

async function sendPurchase(url: string, order: string): Promise<number> {
  const person = `buyer-${Math.floor(Math.random() * PEOPLE)}`;
  const events = [{ eventType: "purchase", scope: "shop", properties: { order } }];
  try {
    const response = await fetch(`${url}/eventcollector`, {
      method: "POST",
      headers: { "X-Unomi-Peer": PEER_KEY },
      body: JSON.stringify({ profileId: person, sessionId: `${person}-visit`, events }),
    });
    await response.arrayBuffer();
    return response.status;
  } catch {
    return NO_ANSWER;
  }
}

/**
 * Purchases by a few people, each sent once to one of the servers that `urls` gives. They carry an order number and no
 * event id, so that Portrait cannot tell a duplicate of its own making from a new event.
 */
export function startTraffic(urls: () => string[]) {
  const acknowledged: string[] = [];
  /** The status of every other request, 0 for no answer. */
  const failures: number[] = [];
  let isOn = true;
  const senders = Array.from({ length: SENDERS }, async () => {
    while (isOn) {
      const [order, choice] = [randomUUID(), urls()];
      const status = await sendPurchase(choice[Math.floor(Math.random() * choice.length)], order);
      if (status === 200) acknowledged.push(order);
      else await sleep(50, failures.push(status));
    }
  });
  return {
    acknowledged,
    failures,
    /** Waits until so many more purchases have been acknowledged. */
    async flows(count = 60) {
      const goal = acknowledged.length + count;
      await expect.poll(() => acknowledged.length, { intervals: [20] }).toBeGreaterThan(goal);
    },
    async stop() {
      isOn = false;
      await Promise.all(senders);
    },
  };
}
