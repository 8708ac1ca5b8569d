import { type Definition, parseDefinition } from "@/lib/model/definitions";
import { InputError } from "@/lib/model/errors";
import { properties } from "@/lib/model/json";
import { personaWithSessionsInput } from "@/lib/model/persona";
import { saveDefinitions } from "../definitions/save";
import { compareDefinitions } from "../imports/bundle";
import { getPersona, savePersona } from "../personas/personas";
import { changedAt } from "./people";
import { ALL, anyList, type Found, readDefinitions } from "./read-definitions";
import { portable, readItems, type Step } from "./step";

const keyOf = (kind: string, id: string) => `${kind} ${id}`;

/** Marked as needing a plugin, which lets one with an unknown type be stored. The mark is then worked out afresh. */
function parseFound({ problem }: Step, { kind, id, body }: Found): Definition[] {
  try {
    const definition = parseDefinition(kind, portable(body));
    return [{ ...definition, metadata: { ...definition.metadata, missingPlugins: true } }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem(kind, id, error.message);
    return [];
  }
}

/** Saves all that can be saved together, and leaves alone what someone has made, changed or deleted here. */
async function saveWhatFits({ portrait, source, problem }: Step, definitions: Definition[]): Promise<number> {
  const author = `Moved from ${source.address}`;
  const catalog = await portrait.catalog.latest();
  const latest = await portrait.db.prisma.definitionVersion.findMany({
    select: { kind: true, id: true, author: true },
    orderBy: { version: "asc" },
  });
  const authors = new Map(latest.map((version) => [keyOf(version.kind, version.id), version.author]));

  let candidates = definitions;
  for (;;) {
    const { changes } = compareDefinitions(candidates, catalog);
    const sound = changes.filter(({ kind, id, before, problem: reason }) => {
      const key = keyOf(kind, id);
      if (authors.has(key) && !before) problem(kind, id, "It was deleted here");
      else if (authors.has(key) && authors.get(key) !== author) problem(kind, id, "Another version was saved here");
      else if (reason) problem(kind, id, reason);
      else return true;
      return false;
    });
    candidates = sound.map(({ after }) => after);
    // Leaving one out may break another that needs it.
    if (sound.length === changes.length) break;
  }
  if (candidates.length > 0) await saveDefinitions(portrait, candidates, { author });
  return candidates.length;
}

async function reportIdle({ portrait, problem }: Step, definitions: Definition[]): Promise<void> {
  const catalog = await portrait.catalog.latest();
  for (const { itemType, itemId } of definitions) {
    const missing = Object.values(catalog.missingTypesOf(itemType, itemId)).flat();
    if (missing.length > 0) problem(itemType, itemId, `Copied, but does nothing without ${missing.join(" and ")}`);
  }
}

async function reportTransfers({ source, problem }: Step): Promise<void> {
  for (const kind of ["importConfiguration", "exportConfiguration"]) {
    for (const { itemId } of (await source.read(anyList, `/${kind}`)) ?? []) {
      problem(kind, itemId, "Not copied. Schedule portrait import or portrait export in its place");
    }
  }
}

export async function moveDefinitions(step: Step): Promise<void> {
  const definitions = new Map<string, Definition>();
  for await (const found of readDefinitions(step, await step.portrait.catalog.latest())) {
    for (const definition of parseFound(step, found)) definitions.set(keyOf(found.kind, found.id), definition);
  }
  const written = await saveWhatFits(step, [...definitions.values()]);
  await reportIdle(step, [...definitions.values()]);
  await reportTransfers(step);
  await step.advance({ read: definitions.size, written, total: definitions.size });
}

export async function movePersonas(step: Step): Promise<void> {
  const { portrait, source } = step;
  const listed = (await source.read(anyList, "/profiles/personas/search", ALL)) ?? [];
  for (const { itemId } of listed) {
    const whole = await source.read(properties, `/profiles/personasWithSessions/${encodeURIComponent(String(itemId))}`);
    const [theirs] = readItems(step, "persona", personaWithSessionsInput, [{ ...whole, itemId }]);
    const ours = await getPersona(portrait, String(itemId));
    const isNewer = theirs && (!ours || changedAt(theirs.persona) > changedAt(ours));
    if (isNewer) await savePersona(portrait, theirs.persona, theirs.sessions);
    await step.advance({ read: 1, written: isNewer ? 1 : 0, total: listed.length });
  }
}
