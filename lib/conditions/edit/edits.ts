import { own } from "@/lib/model/json";
import {
  type Address,
  type Entry,
  entriesOf,
  entryAt,
  type Group,
  groupOf,
  type Match,
  negated,
  patched,
  type Row,
} from "./outline";

/** The outline after an edit, and the entry that should have the focus. */
export interface Edited {
  outline: Group;
  focus: Address;
}

/** Puts any number of entries in the place of `count` of them. */
function splice(group: Group, [index = 0, ...deeper]: Address, count: number, entries: Entry[]): Group {
  const child = group.children[index];
  const children =
    deeper.length > 0 && child?.kind === "group"
      ? group.children.with(index, splice(child, deeper, count, entries))
      : group.children.toSpliced(index, count, ...entries);
  return { ...group, children };
}

const beside = (address: Address, offset: number): Address => address.with(-1, (address.at(-1) ?? 0) + offset);

export const isWithin = (address: Address, outer: Address) => outer.every((index, depth) => address[depth] === index);

export function replace(root: Group, address: Address, entry: Entry): Group {
  if (address.length > 0) return splice(root, address, 1, [entry]);
  return entry.kind === "group" ? entry : groupOf("and", [entry]);
}

export const insert = (root: Group, address: Address, entry: Entry): Edited => ({
  outline: splice(root, address, 0, [entry]),
  focus: address,
});

/** A group goes with its last entry, since an empty one would match everyone or no one. */
export function remove(root: Group, address: Address): Edited {
  const parentAddress = address.slice(0, -1);
  const parent = entryAt(root, parentAddress);
  const left = parent?.kind === "group" ? parent.children.length - 1 : 0;
  if (left === 0 && parentAddress.length > 0) return remove(root, parentAddress);
  const focus = left === 0 ? [] : address.with(-1, Math.min(address.at(-1) ?? 0, left - 1));
  return { outline: splice(root, address, 1, []), focus };
}

function changing(change: (entry: Entry) => Entry[], offset = 0) {
  return (root: Group, address: Address): Edited => {
    const entry = entryAt(root, address);
    return { outline: entry ? splice(root, address, 1, change(entry)) : root, focus: beside(address, offset) };
  };
}

export const duplicate = changing((entry) => [entry, entry], 1);

export const ungroup = changing((entry) => (entry.kind === "group" ? entry.children : [entry]));

/** A group of the same kind as the one around it would add nothing. */
export const groupInside = ({ operator }: Group, children: Entry[]) =>
  groupOf(operator === "and" ? "or" : "and", children);

export function wrap(root: Group, address: Address): Edited {
  const parent = entryAt(root, address.slice(0, -1));
  return changing((entry) => [groupInside(parent?.kind === "group" ? parent : root, [entry])])(root, address);
}

const EXACT_OPPOSITES = [
  ["equals", "notEquals"],
  ["exists", "missing"],
  ["contains", "notContains"],
  ["in", "notIn"],
  ["hasSomeOf", "hasNoneOf"],
  ["isDay", "isNotDay"],
  ["eventsOccurred", "eventsNotOccurred"],
];

export const oppositeOf = (operator: unknown) =>
  EXACT_OPPOSITES.find((pair) => pair.some((name) => name === operator))?.find((name) => name !== operator);

/** "is" becomes "is not", which reads better than a "not" in front. */
function withOppositeOperator(row: Row): Row | undefined {
  const { type, parameterValues } = row.condition;
  const { minimumEventCount, maximumEventCount } = parameterValues;
  const isOnce = type === "pastEventCondition" && Number(minimumEventCount ?? 1) <= 1 && maximumEventCount == null;
  if (!isOnce && !/^(profile|session|event)PropertyCondition$/.test(type)) return undefined;
  const name = isOnce ? "operator" : "comparisonOperator";
  const opposite = oppositeOf(own(parameterValues, name) ?? (isOnce && "eventsOccurred"));
  return opposite ? { ...row, condition: patched(row.condition, { [name]: opposite }) } : undefined;
}

export const negate = changing((entry) => [
  (entry.kind === "row" && !entry.negation && withOppositeOperator(entry)) || negated(entry),
]);

export function withMatch(group: Group, match: Match): Group {
  const positive: Group = { ...group, operator: match.endsWith("all") ? "and" : "or", negation: undefined };
  return match === "none" || match === "not all" ? negated(positive) : positive;
}

/** `to` is a gap in the outline as it is before the move: the entry will stand before what is there now. */
export function move(root: Group, from: Address, to: Address): Edited {
  const entry = entryAt(root, from);
  if (!entry || isWithin(to, from)) return { outline: root, focus: from };
  const copy = { ...entry };
  const find = (outline: Group, wanted: Entry) => entriesOf(outline).find((one) => one.entry === wanted)?.address ?? [];
  const original = { ...entry };
  const withBoth = insert(replace(root, from, original), to, copy).outline;
  const { outline } = remove(withBoth, find(withBoth, original));
  return { outline, focus: find(outline, copy) };
}

/** The gap one step up or down: past a row, into a group, or out of one. None at the very top and bottom. */
export function nextGap(root: Group, address: Address, direction: -1 | 1): Address | undefined {
  const next = beside(address, direction);
  const neighbour = entryAt(root, next);
  if (neighbour?.kind === "group") return [...next, direction === 1 ? 0 : neighbour.children.length];
  const passed = neighbour ? next : address.slice(0, -1);
  if (passed.length === 0) return undefined;
  return direction === 1 ? beside(passed, 1) : passed;
}
