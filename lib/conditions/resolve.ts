import type { Condition } from "@/lib/model/condition";
import { InputError, type Pointer, type Problem } from "@/lib/model/errors";
import { isObject, type Properties } from "@/lib/model/json";
import type { ConditionType, ConditionTypes, Place, Resolution } from "./condition-type";
import { type Path, startsWithPath } from "./path";
import { ALWAYS, allOf, type Holder, type ItemKind, type Node } from "./tree";

export const MAX_CONDITION_DEPTH = 30;
/** Counted with derived types written out. */
export const MAX_CONDITION_SIZE = 1000;

interface PlaceRules {
  /** The items at hand. The first is read by types that fit any item. */
  items: [ItemKind, ...ItemKind[]];
  /** In a search every path is read from the searched item, whatever the type says. */
  isSearch?: boolean;
  advice?: string;
}

const PLACES: Record<Place, PlaceRules> = {
  segment: { items: ["profile"], advice: "here it must stand inside a condition on past events or past sessions" },
  rule: { items: ["profile", "session", "event"] },
  personalization: { items: ["profile", "session"], advice: "only the profile and the session can be tested here" },
  eventFilter: { items: ["event"], advice: "only the event can be tested here" },
  sessionFilter: { items: ["session"], advice: "only the session can be tested here" },
  "search:profile": { items: ["profile"], isSearch: true },
  "search:session": { items: ["session"], isSearch: true },
  "search:event": { items: ["event"], isSearch: true },
  "search:other": { items: ["other"], isSearch: true },
};

/** Whether a type may stand in a place. */
export function fitsPlace(type: Pick<ConditionType, "appliesTo" | "needsPerson">, place: Place): boolean {
  const { items, isSearch } = PLACES[place];
  if (type.needsPerson) return items.includes("profile");
  return isSearch || type.appliesTo === "any" || items.includes(type.appliesTo);
}

/** An enclosing nested condition. It reads the item that the first leaf below it reads. */
interface Nesting {
  path: Path;
  item?: ItemKind;
}

interface Position {
  at: Pointer;
  place: Place;
  depth: number;
  nestings: Nesting[];
  /** The derived types being written out, and the item that the outermost of them applies to. */
  expanding: string[];
  item?: ItemKind;
}

export interface Attempt {
  /** Meaningful only when there are no problems. */
  node: Node;
  problems: Problem[];
  unknownTypes: string[];
}

/** Thrown past every leaf's own handling, since going on would cost what the limit is there to save. */
class TooLarge extends Error {}

function locate(path: Path, item: ItemKind, { place, nestings }: Position): { holder: Holder; path: Path } {
  const element = nestings.findLastIndex(
    (nesting) => (nesting.item ?? item) === item && startsWithPath(path, nesting.path),
  );
  const nesting = nestings[element];
  if (nesting) {
    for (const outer of nestings) if (startsWithPath(path, outer.path)) outer.item ??= item;
    return { holder: { element }, path: path.slice(nesting.path.length) };
  }
  const [root] = path;
  const leadsToVisitor = place === "rule" && item === "event" && (root === "profile" || root === "session");
  return leadsToVisitor ? { holder: root, path: path.slice(1) } : { holder: item, path };
}

class Resolver {
  readonly problems: Problem[] = [];
  readonly unknownTypes: string[] = [];
  private size = 0;

  constructor(private readonly types: ConditionTypes) {}

  /** A faulty condition is recorded and passed over, so that every faulty row is reported at once. */
  resolve(wire: unknown, position: Position): Node {
    if (++this.size > MAX_CONDITION_SIZE) throw new TooLarge(`it has more than ${MAX_CONDITION_SIZE} parts`);
    if (position.depth > MAX_CONDITION_DEPTH) throw new TooLarge(`it is more than ${MAX_CONDITION_DEPTH} levels deep`);
    let within: Pointer = [];
    try {
      const { type, given } = this.read(wire, position);
      within = ["parameterValues"];
      return type.build(given, this.resolution(type, position));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { path, message } of error.problems) {
        this.problems.push({ path: pointerTo(position, [...within, ...path]), message });
      }
      return ALWAYS;
    }
  }

  private read(wire: unknown, position: Position): { type: ConditionType; given: Properties } {
    if (!isObject(wire)) throw InputError.at([], "Expected a condition, with a type and parameterValues");
    const id = wire.type ?? wire.conditionTypeId;
    if (typeof id !== "string") throw InputError.at(["type"], "The condition has no type");
    const given = wire.parameterValues ?? {};
    if (!isObject(given)) throw InputError.at(["parameterValues"], "Expected an object");

    const type = this.types.get(id);
    if (!type) {
      this.unknownTypes.push(id);
      throw InputError.at(["type"], `"${id}" is not a known condition type`);
    }
    if (position.expanding.includes(id)) {
      throw InputError.at(["type"], `Condition types refer to each other: ${[...position.expanding, id].join(" → ")}`);
    }
    if ((!position.item || type.needsPerson) && !fitsPlace(type, position.place)) {
      const advice = PLACES[position.place].advice ?? "only profiles can be searched with it";
      throw InputError.at(["type"], `"${id}" applies to the ${type.appliesTo}; ${advice}`);
    }
    return { type, given };
  }

  private resolution(type: ConditionType, position: Position): Resolution {
    const { items, isSearch } = PLACES[position.place];
    const declared = isSearch || type.appliesTo === "any" ? undefined : type.appliesTo;
    const item = position.item ?? declared ?? items[0];
    const below = (at: Pointer): Position => ({
      ...position,
      at: pointerTo(position, ["parameterValues", ...at]),
      depth: position.depth + 1,
    });
    return {
      item,
      locate: (path) => locate(path, item, position),
      child: (wire, at, place) =>
        this.resolve(wire, place ? { ...below(at), place, nestings: [], item: undefined } : below(at)),
      nested: (path, wire, at) => {
        const nesting: Nesting = { path };
        const child = this.resolve(wire, { ...below(at), nestings: [...position.nestings, nesting] });
        return { kind: "nested", ...locate(path, nesting.item ?? item, position), child };
      },
      parent: (wire: Condition | undefined) => {
        if (!wire) return allOf([]);
        const expanding = [...position.expanding, type.id];
        return this.resolve(wire, { ...position, expanding, item: position.item ?? declared });
      },
    };
  }
}

/** Inside a derived type there is no field of the caller's to point at, so the pointer stays at the type's use. */
const pointerTo = ({ at, expanding }: Position, steps: Pointer): Pointer => (expanding.length ? at : [...at, ...steps]);

/** Resolves as far as it can, and reports every problem with the path of its field. */
export function attemptCondition(wire: unknown, place: Place, types: ConditionTypes): Attempt {
  const resolver = new Resolver(types);
  try {
    const node = resolver.resolve(wire, { at: [], place, depth: 0, nestings: [], expanding: [] });
    return { node, problems: resolver.problems, unknownTypes: resolver.unknownTypes };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const problems = [{ path: [], message: `The condition is too large: ${error.message}` }];
    return { node: ALWAYS, problems, unknownTypes: [] };
  }
}

/** The core tree of a condition in wire form. An unknown or unfinished condition is an InputError, never "everyone". */
export function resolveCondition(wire: unknown, place: Place, types: ConditionTypes): Node {
  const { node, problems } = attemptCondition(wire, place, types);
  if (problems.length > 0) throw new InputError(problems);
  return node;
}
