import { failRebuild, type Rebuild, readRebuilds } from "@/lib/db/membership/requests";
import { readTicks } from "@/lib/db/membership/watch";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { messageOf } from "@/lib/model/errors";
import type { Job } from "../jobs/job";
import type { Portrait } from "../portrait";
import { continueRebuild } from "./rebuild";
import { TICK_MS, tick } from "./tick";

/** Sent whenever a rebuild has got further, ended or failed. */
export const REBUILT = "rebuilt";

const MAX_TRIES = 3;

/** The first that needs no other pending one. Those that hold nobody come before all others. */
function nextOf(rebuilds: Rebuild[], { classifiers }: Catalog): Rebuild | undefined {
  const positionOf = ({ kind, id }: Rebuild) => classifiers.get(kind, id)?.position ?? -1;
  return rebuilds.toSorted((a, b) => positionOf(a) - positionOf(b))[0];
}

async function tickIfDue(portrait: Portrait): Promise<void> {
  const { tickedAt = 0 } = await readTicks(portrait.db);
  if (Math.abs(portrait.clock.now() - tickedAt) >= TICK_MS / 2) await tick(portrait);
}

/**
 * Rebuilds and the clock's tick. They are one job so that they never run at the same time: a tick could otherwise
 * pass over someone just before a chunk wrote an outdated result for them.
 */
export const membershipJob: Job = {
  name: "membership",
  everyMs: TICK_MS,
  async run(portrait, stopping) {
    const { db, log, signals } = portrait;
    const tries = new Map<string, number>();
    const keyOf = ({ kind, id, epoch }: Rebuild) => `${kind}:${id}:${epoch}`;
    while (!stopping.aborted) {
      await tickIfDue(portrait).catch((error) =>
        log.error({ err: error }, "The clock's tick failed and will run again"),
      );
      // Read first: the definitions are then at least as new as the request.
      const pending = (await readRebuilds(db)).filter((rebuild) => (tries.get(keyOf(rebuild)) ?? 0) < MAX_TRIES);
      const catalog = await portrait.catalog.latest();
      const rebuild = nextOf(pending, catalog);
      if (!rebuild) return;
      try {
        await continueRebuild(portrait, rebuild, catalog);
      } catch (error) {
        const tried = (tries.get(keyOf(rebuild)) ?? 0) + 1;
        tries.set(keyOf(rebuild), tried);
        if (tried < MAX_TRIES) continue;
        log.error({ err: error, kind: rebuild.kind, id: rebuild.id }, "A rebuild failed and will be tried again");
        await failRebuild(db, rebuild, messageOf(error));
      }
      await signals.send(REBUILT);
    }
  },
};
