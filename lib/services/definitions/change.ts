import { dequal } from "dequal";
import { readLastVersions, type WorkspaceChange, writeWorkspace } from "@/lib/db/definitions";
import type { RebuildRequest } from "@/lib/db/membership/requests";
import { Catalog } from "@/lib/engine/catalog/catalog";
import type { Classifier } from "@/lib/engine/catalog/classifiers";
import { upcomingCrossings } from "@/lib/engine/catalog/timed";
import type { Definition } from "@/lib/model/definitions";
import { definitionNotes } from "../audit/definitions";
import { awaitRebuilds, SAVE_WAIT_MS } from "../membership/rebuilds";
import { DEFINITIONS_CHANGED, type Portrait } from "../portrait";

export interface Edit {
  saved?: Definition[];
  deleted?: Definition[];
  timeZone?: string;
  /** Segments and plans to rebuild although they have not changed. */
  rebuild?: (next: Catalog) => Classifier[];
  /** Throws if the workspace must not become this. */
  check?: (next: Catalog) => void;
}

export interface ChangeOptions {
  /** Whose name the new versions carry. */
  author?: string;
  /** Whether those who join or leave a segment because of this raise segmentEntered and segmentLeft. */
  raiseEvents?: boolean;
}

const refOf = ({ itemType, itemId }: Definition) => ({ kind: itemType, id: itemId });
const meaningOf = (classifier?: Classifier) =>
  JSON.stringify(classifier?.kind === "scoring" ? classifier.elements : classifier?.condition);

/** The segments and plans whose stored results are no longer right, and all that depend on them. */
export function changedClassifiers(before: Catalog, after: Catalog, also: Classifier[] = []): RebuildRequest[] {
  const [was, is] = [before.classifiers, after.classifiers];
  const gone = was.all.filter(({ kind, id }) => !is.get(kind, id));
  const lostInput = gone.flatMap(({ dependents }) => dependents.flatMap(({ kind, id }) => is.get(kind, id) ?? []));
  const changed = is.all.filter(
    (each) => before.timeZone !== after.timeZone || meaningOf(each) !== meaningOf(was.get(each.kind, each.id)),
  );
  return [...gone, ...is.withDependents([...changed, ...lostInput, ...also])].map(({ kind, id }) => ({ kind, id }));
}

async function tryChange(
  portrait: Portrait,
  plan: (current: Catalog) => Edit,
  options: ChangeOptions,
): Promise<WorkspaceChange | undefined> {
  const { catalog, revision, pluginTypes } = await portrait.catalog.snapshot();
  const { saved: given = [], deleted = [], timeZone = catalog.timeZone, rebuild, check } = plan(catalog);
  const versions = await readLastVersions(portrait.db, given.map(refOf));
  const versioned = given.map((definition, index) => ({ ...definition, version: (versions[index] ?? 0) + 1 }));
  const edited = catalog.with(versioned, deleted);
  const next = timeZone === catalog.timeZone ? edited : new Catalog({ ...edited.source, timeZone });
  check?.(next);

  const now = portrait.clock.now();
  const watched = ({ classifiers, timeZone }: Catalog) => [timeZone, upcomingCrossings(classifiers, now, timeZone)];
  const change: WorkspaceChange = {
    base: revision,
    saved: versioned.map((definition) => next.get(definition.itemType, definition.itemId) ?? definition),
    deleted: deleted.map(refOf),
    timeZone,
    pluginTypes,
    rebuilds: changedClassifiers(catalog, next, rebuild?.(next)).map((each) => ({
      ...each,
      raisesEvents: options.raiseEvents,
    })),
    watchesOtherDates: !dequal(watched(catalog), watched(next)),
    author: options.author,
    audit: definitionNotes(catalog, versioned, deleted).map((note) => ({
      ...note,
      actor: options.author ?? "Portrait",
    })),
    at: new Date(now),
  };
  return (await writeWorkspace(portrait.db, change)) ? change : undefined;
}

/** Changes within one process take turns, so that each is not worked out over and over. */
const turns = new WeakMap<Portrait, Promise<unknown>>();

/**
 * The one way in which definitions change. `plan` works from the definitions as they are, and is called again if
 * another process gets in first. When this returns, the change is in force in every process.
 */
export async function changeWorkspace(
  portrait: Portrait,
  plan: (current: Catalog) => Edit,
  options: ChangeOptions = {},
): Promise<Definition[]> {
  const turn = (turns.get(portrait) ?? Promise.resolve()).then(async () => {
    for (;;) {
      const change = await tryChange(portrait, plan, options);
      if (change) return change;
    }
  });
  turns.set(
    portrait,
    turn.catch(() => {}),
  );
  const { saved, rebuilds } = await turn;
  await Promise.all([portrait.catalog.snapshot(), portrait.signals.send(DEFINITIONS_CHANGED)]);
  await awaitRebuilds(portrait, rebuilds, SAVE_WAIT_MS);
  return saved;
}
