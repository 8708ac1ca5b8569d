import { randomFillSync, randomUUID } from "node:crypto";
import { v7 } from "uuid";
import type { Instruments } from "@/lib/engine/draft";

const ID_BYTES = 16;
const entropy = new Uint8Array(ID_BYTES * 512);
let used = entropy.length;
let last = { msecs: 0, seq: 0 };

/** Left to itself, `v7` asks the system for the random bytes of every id, which costs more than running a rule. */
function newId(): string {
  if (used === entropy.length) {
    randomFillSync(entropy);
    used = 0;
  }
  const now = Date.now();
  last = now > last.msecs ? { msecs: now, seq: 0 } : { msecs: last.msecs, seq: last.seq + 1 };
  used += ID_BYTES;
  return v7({ msecs: last.msecs, seq: last.seq, random: entropy.subarray(used - ID_BYTES, used) });
}

export const INSTRUMENTS: Instruments = {
  newId,
  newProfileId: randomUUID,
  stopwatch: () => performance.now(),
  random: Math.random,
};
