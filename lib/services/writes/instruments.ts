import { randomUUID } from "node:crypto";
import { v7 } from "uuid";
import type { Instruments } from "@/lib/engine/draft";

export const INSTRUMENTS: Instruments = {
  newId: () => v7(),
  newProfileId: randomUUID,
  stopwatch: () => performance.now(),
  random: Math.random,
};
