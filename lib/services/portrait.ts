import { installRoutines } from "@/lib/db/routines";
import { openSignals, type Signals } from "@/lib/db/signals";
import { CatalogCache } from "./definitions/catalog-cache";
import type { Resources } from "./resources";
import { Activity } from "./system/activity";
import { type Locate, openLocations } from "./tracking/locations";
import { WriteQueue } from "./writes/queue";
import { RuleCounter } from "./writes/statistics";

export type { Clock, Resources } from "./resources";

/** The one runtime of a process. Every use case is a function that takes it as its first argument. */
export interface Portrait extends Resources {
  signals: Signals;
  catalog: CatalogCache;
  writes: WriteQueue;
  ruleCounter: RuleCounter;
  activity: Activity;
  locate: Locate;
  /** Aborts when the runtime starts to close. */
  closing: AbortSignal;
  /** Lets work go on after its request has been answered. Closing waits for it. */
  keepRunning(work: Promise<unknown>): void;
  /** Finishes the writes under way. The database is closed by whoever opened it. */
  close(): Promise<void>;
}

export const DEFINITIONS_CHANGED = "definitions";

/** Expects a migrated database. Background jobs are started apart, so that tests can run them by hand. */
export async function openPortrait(resources: Resources): Promise<Portrait> {
  const { db, log, clock, settings, plugins = [] } = resources;
  const warn = (message: string) => (error: unknown) => log.warn({ err: error }, message);
  const locate = await openLocations(settings.geoIpFile);
  await installRoutines(db);

  const catalog = await CatalogCache.open(db.tracking, plugins);
  const signals = await openSignals(db, warn("Lost the connection that carries signals"));
  const closing = new AbortController();
  const background = new Set<Promise<unknown>>();
  function keepRunning(work: Promise<unknown>): void {
    const guarded = work.catch(warn("Background work failed")).finally(() => background.delete(guarded));
    background.add(guarded);
  }
  signals.on(DEFINITIONS_CHANGED, () => keepRunning(catalog.snapshot()));

  const ruleCounter = new RuleCounter(db, clock, warn("Could not store rule statistics"));
  const activity = new Activity(clock);
  const writes = new WriteQueue({
    connections: db.tracking,
    catalog,
    clock,
    onError: (error) => log.error({ err: error }, "A batch of writes failed"),
    onCommitted(drafts) {
      activity.committed(drafts);
      for (const { figures } of drafts) ruleCounter.add(figures);
      if (drafts.some(({ deliveries }) => deliveries.length > 0)) keepRunning(signals.send("deliveries"));
    },
  });

  async function close(): Promise<void> {
    closing.abort();
    await signals.close();
    do await Promise.all([...background, writes.drain()]);
    while (background.size > 0);
    await ruleCounter.flush();
  }
  return {
    ...resources,
    signals,
    catalog,
    writes,
    ruleCounter,
    activity,
    locate,
    closing: closing.signal,
    keepRunning,
    close,
  };
}
