import { sha256 } from "@noble/hashes/sha2.js";
import type { Event } from "@/lib/model/event";
import { isObject, own, type Properties } from "@/lib/model/json";
import { effectiveConsents } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";
import { comparerOf } from "./compare";
import type { Moment } from "./date-math";
import { endsAt, type Path, valuesAt } from "./path";
import { combineTallies, EMPTY_TALLY, type Tally, tallyHolds, tallyOf } from "./tally";
import type { CompareNode, HistoryNode, Holder, ItemKind, Node } from "./tree";
import { sumOf } from "./values";

/** A person's past: events and sessions at hand, and tallies of those that are not. */
export interface History {
  events?: readonly Event[];
  sessions?: readonly Session[];
  tallies?: ReadonlyMap<HistoryNode, Tally>;
}

/** What a condition is evaluated on. Paths into an absent item have no value. */
export type Subject = { [Kind in ItemKind]?: Properties } & { history?: History };

/** A stable place in [0, 100) for a profile. */
export function bucketOf(salt: string, profileId: string): number {
  const digest = sha256(new TextEncoder().encode(`${salt}:${profileId}`));
  return (new DataView(digest.buffer, digest.byteOffset).getUint32(0) / 2 ** 32) * 100;
}

function rootOf(holder: Holder, path: Path, subject: Subject, moment: Moment, elements: unknown[]): unknown {
  if (typeof holder === "object") return elements[holder.element];
  const item = subject[holder];
  if (holder !== "profile" || path[0] !== "consents" || !isObject(item?.consents)) return item;
  return { consents: effectiveConsents(item.consents, moment.now, moment.timeZone) };
}

/** The values that a comparison looks at. */
export function comparedValues(
  node: Pick<CompareNode, "holder" | "path" | "total">,
  subject: Subject,
  moment: Moment,
  elements: unknown[] = [],
): unknown[] {
  const values = valuesAt(rootOf(node.holder, node.path, subject, moment, elements), node.path);
  if (!node.total) return values;
  return [sumOf(values.flatMap((value) => (isObject(value) ? Object.values(value) : [value]))).toNumber()];
}

/** The tally of a person's whole history. */
export function tallyFor(node: HistoryNode, history: History | undefined, moment: Moment): Tally {
  const atHand =
    node.kind === "count" && node.of === "session"
      ? tallyOf(node, history?.sessions ?? [], moment, (filter, session) => evaluate(filter, { session }, moment))
      : tallyOf(node, history?.events ?? [], moment, (filter, event) => evaluate(filter, { event }, moment));
  return combineTallies(node, history?.tallies?.get(node) ?? EMPTY_TALLY, atHand);
}

type Predicate = (subject: Subject, moment: Moment, elements: unknown[]) => boolean;

/** A group is settled by its first child that gives `decisive`. */
function groupOf(children: Predicate[], decisive: boolean): Predicate {
  return (subject, moment, elements) => {
    for (const child of children) if (child(subject, moment, elements) === decisive) return decisive;
    return !decisive;
  };
}

function predicateOf(node: Node): Predicate {
  switch (node.kind) {
    case "always":
      return () => true;
    case "and":
    case "or":
      return groupOf(node.children.map(predicateOf), node.kind === "or");
    case "not": {
      const child = predicateOf(node.child);
      return (subject, moment, elements) => !child(subject, moment, elements);
    }
    case "compare": {
      const comparer = comparerOf(node.comparison);
      const { holder, path, total } = node;
      const read = { holder, path, total };
      return (subject, moment, elements) => comparer(comparedValues(read, subject, moment, elements), moment);
    }
    case "nested": {
      const child = predicateOf(node.child);
      return (subject, moment, elements) =>
        endsAt(rootOf(node.holder, node.path, subject, moment, elements), node.path)
          .filter(Array.isArray)
          .flat()
          .some((element) => isObject(element) && child(subject, moment, [...elements, element]));
    }
    case "ids":
      return (subject) => node.ids.some((id) => id === own(subject[node.item], "itemId"));
    case "bucket":
      return (subject) => {
        const bucket = bucketOf(node.salt, String(subject.profile?.itemId));
        return bucket >= node.fromPercent && bucket < node.toPercent;
      };
    case "count":
    case "aggregate":
    case "sequence":
      return (subject, moment) => tallyHolds(node, tallyFor(node, subject.history, moment), moment);
  }
}

const NO_ELEMENTS: unknown[] = [];
/** A tree is turned into a function once, since tracking evaluates the same trees for every request. */
const predicates = new WeakMap<Node, Predicate>();

export function evaluate(node: Node, subject: Subject, moment: Moment, elements = NO_ELEMENTS): boolean {
  const known = predicates.get(node);
  const predicate = known ?? predicateOf(node);
  if (!known) predicates.set(node, predicate);
  return predicate(subject, moment, elements);
}
