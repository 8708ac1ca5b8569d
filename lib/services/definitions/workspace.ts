import { writeWorkspace } from "@/lib/db/definitions";
import { InputError } from "@/lib/model/errors";
import { isTimeZone } from "@/lib/model/instant";
import type { Portrait } from "../portrait";
import { changeWorkspace } from "./change";

/** Days begin at another instant from now on, so every segment and score is rebuilt. */
export async function setTimeZone(portrait: Portrait, timeZone: string): Promise<void> {
  // PostgreSQL reads a short name such as CET as a fixed offset, without daylight saving.
  const isRegion = timeZone === "UTC" || (timeZone.includes("/") && isTimeZone(timeZone));
  const isKnown =
    isRegion &&
    (await portrait.db.prisma.$queryRaw<unknown[]>`SELECT 1 FROM pg_timezone_names WHERE name = ${timeZone}`).length >
      0;
  if (!isKnown) throw InputError.at(["timeZone"], `"${timeZone}" is not a time zone; use a name such as Europe/Zurich`);
  await changeWorkspace(portrait, () => ({ timeZone }));
}

/** When plugins have come or gone since the last start, the segments and plans that use their types change meaning. */
export async function followPlugins(portrait: Portrait): Promise<void> {
  for (;;) {
    const { catalog, revision, pluginTypes, timeZone } = await portrait.catalog.snapshot();
    const present = catalog.source.plugins
      .flatMap(({ conditionTypes = [] }) => conditionTypes.map(({ id }) => id))
      .sort()
      .join(" ");
    if (present === pluginTypes) return;
    const rebuilds = (["segment", "scoring"] as const).flatMap((kind) =>
      catalog.list(kind).map(({ itemId: id }) => ({ kind, id })),
    );
    const at = new Date(portrait.clock.now());
    await writeWorkspace(portrait.db, {
      base: revision,
      watchesOtherDates: true,
      saved: [],
      deleted: [],
      timeZone,
      pluginTypes: present,
      rebuilds,
      at,
    });
  }
}
