import { randomBytes } from "node:crypto";
import { v7 } from "uuid";
import type { Moment } from "@/lib/conditions/date-math";
import { withAge } from "@/lib/engine/age";
import { Cascade } from "@/lib/engine/cascade";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { Draft, type Instruments } from "@/lib/engine/draft";
import type { Step } from "@/lib/engine/questions";
import { track } from "@/lib/engine/track";
import { DAY } from "@/lib/model/instant";
import { INSTRUMENTS } from "../writes/instruments";
import { watchUpcoming } from "../writes/watch";
import { WINDOWS } from "./definitions";
import { INVENTED_PREFIX, SHOP_SCOPE } from "./shop";
import type { Scene, Story } from "./story";

/** A draft whose clock runs on, so that a customer's whole past is worked out in memory and stored once. */
class Lifetime extends Draft {
  declare moment: Moment;
  /** A draft's records all get its time, so those of each earlier moment are set aside in a draft of their own. */
  readonly earlier: Draft[] = [];

  advanceTo(now: number): void {
    const past = new Draft(this.moment, this.instruments);
    past.membershipChanges.push(...this.membershipChanges.splice(0));
    past.runs.push(...this.runs.splice(0));
    past.identityChanges.push(...this.identityChanges.splice(0));
    if (past.membershipChanges.length + past.runs.length + past.identityChanges.length > 0) this.earlier.push(past);
    this.moment = { ...this.moment, now };
  }
}

/** The store knows nothing of someone who has only just been invented, so the engine's questions need no query. */
function withoutStore<Result>(steps: Step<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.kind === "holders" ? [] : undefined);
  return step.value;
}

/** When the last of a run of events drops out of a window: the moments at which time alone moves the customer. */
function expiries(scenes: Scene[]): number[] {
  return Object.entries(WINDOWS).flatMap(([type, windows]) => {
    const times = scenes.filter(({ event }) => event.eventType === type).map(({ time }) => time);
    return windows.flatMap((days) =>
      times.flatMap((time, index) => ((times[index + 1] ?? Infinity) > time + days * DAY ? time + days * DAY + 1 : [])),
    );
  });
}

function* passTime(draft: Draft, catalog: Catalog): Step {
  const { moment } = draft;
  for (const person of draft.people.values()) {
    if (person.deleted) continue;
    person.update(withAge(person.profile, moment), moment.now);
    yield* new Cascade(catalog, { draft, person, time: moment.now }).announce(catalog.classifiers.all);
  }
}

/** Runs a story through the engine, up to `now`. `latest` holds the people; it is committed with the `earlier` drafts. */
export function replay({ number, customer, scenes }: Story, catalog: Catalog, now: number) {
  // Drawn once: the count keeps a customer's ids apart, and the engine asks for one at every step.
  const random = randomBytes(16);
  let seq = 0;
  const instruments: Instruments = {
    ...INSTRUMENTS,
    newId: () => v7({ msecs: draft.moment.now, seq: seq++, random }),
    newProfileId: () => `${INVENTED_PREFIX}${String(number).padStart(5, "0")}${"abcdefgh"[draft.people.size]}`,
  };
  const draft: Lifetime = new Lifetime({ now, timeZone: catalog.timeZone }, instruments);
  const cookies = new Map<string, string>();

  function* play({ time, event, visit, device }: Scene): Step {
    const tracked = yield* track(draft, catalog, {
      profileId: cookies.get(device),
      sessionId: `${INVENTED_PREFIX}${number}-visit-${visit + 1}`,
      scope: SHOP_SCOPE,
      time,
      events: [{ input: { ...event, itemId: instruments.newId() }, isIdChosen: false }],
      isTrusted: true,
      request: {
        header: (name) => (name.toLowerCase() === "user-agent" ? device : undefined),
        parameter: () => undefined,
        location: () => customer.place,
      },
    });
    cookies.set(device, tracked.visit.person.id);
  }

  const pauses = [...expiries(scenes).filter((time) => time < now), now];
  const moments = [
    ...scenes.map((scene) => ({ time: scene.time, steps: play(scene) })),
    ...pauses.map((time) => ({ time, steps: passTime(draft, catalog) })),
  ];
  for (const { time, steps } of moments.sort((a, b) => a.time - b.time)) {
    draft.advanceTo(time);
    withoutStore(steps);
  }
  watchUpcoming(draft, catalog);
  return { earlier: draft.earlier, latest: draft };
}
