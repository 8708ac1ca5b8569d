import { DAY, HOUR, isIsoDate, MINUTE, parseInstant } from "@/lib/model/instant";
import { isObject, own } from "@/lib/model/json";
import type { Moment } from "../date-math";
import { instantText } from "../describe/dates";
import { counted, listText, numberText, textOf } from "../describe/parts";
import { bucketOf, comparedValues, type Subject, tallyFor } from "../evaluate";
import { endsAt, formatPath } from "../path";
import { aggregateValue, sequenceProgress } from "../tally";
import {
  type AggregateNode,
  type CompareNode,
  type CountNode,
  type HistoryNode,
  type Node,
  nodesOf,
  type SequenceNode,
} from "../tree";
import { capitalize, definitionName, propertyName, type Vocabulary } from "../vocabulary";

export interface Facts {
  subject: Subject;
  moment: Moment;
  vocabulary: Vocabulary;
}

function ago(instant: number, { now }: Moment): string {
  const units = [
    ["day", DAY],
    ["hour", HOUR],
    ["minute", MINUTE],
  ] as const;
  const [unit, length] = units.find(([, length]) => Math.abs(now - instant) >= length) ?? [];
  if (!unit || !length) return "just now";
  const span = counted(Math.floor(Math.abs(now - instant) / length), unit);
  return instant < now ? `${span} ago` : `in ${span}`;
}

function valueText(value: unknown, { timeZone }: Moment): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (value === "") return "Empty text";
  const instant = typeof value === "string" && isIsoDate(value) ? parseInstant(value, timeZone) : undefined;
  if (instant !== undefined) return instantText(instant, timeZone);
  return typeof value === "number" ? numberText(value) : textOf(value).slice(0, 200);
}

function consentText(node: CompareNode, { subject, moment }: Facts): string {
  const [consent] = comparedValues({ ...node, path: node.path.slice(0, 2) }, subject, moment);
  if (!isObject(consent)) return "No answer on record";
  const hasExpired = consent.status === "REVOKED" && consent.revokeDate != null;
  const since = parseInstant(hasExpired ? consent.revokeDate : consent.statusDate);
  const status = hasExpired ? "Expired" : capitalize(textOf(consent.status).toLowerCase());
  return since === undefined ? status : `${status} on ${instantText(since, moment.timeZone)}`;
}

function comparedText(node: CompareNode, facts: Facts): string {
  const { subject, moment, vocabulary } = facts;
  const values = comparedValues(node, subject, moment);
  const path = node.holder === "profile" ? formatPath(node.path) : "";
  if (path.startsWith("consents") && node.path[2] === "status") return consentText(node, facts);
  if (path === "segments" || path === "systemProperties.lists") {
    const [kind, none] =
      path === "segments" ? (["segment", "In no segment"] as const) : (["userList", "On no list"] as const);
    return listText(values.map((id) => definitionName(vocabulary, kind, textOf(id)))) || none;
  }
  return listText(values.map((value) => valueText(value, moment))) || "No value";
}

const companions = new WeakMap<CountNode, AggregateNode>();

/** Finds the last such event at any time, which says by how much a window was missed. */
function lastTimeNode(node: CountNode): AggregateNode {
  const companion = companions.get(node) ?? {
    kind: "aggregate",
    filter: node.filter,
    window: {},
    function: "max",
    path: ["timeStamp"],
    onInstants: true,
    comparison: { tests: [{ kind: "exists" }] },
  };
  companions.set(node, companion);
  return companion;
}

/** The nodes whose tallies it takes to say what a person's history holds. */
export const talliesNeededFor = (node: HistoryNode): HistoryNode[] =>
  node.kind === "count" && node.of === "event" ? [node, lastTimeNode(node)] : [node];

function countText(node: CountNode, { subject, moment }: Facts): string {
  const { count } = tallyFor(node, subject.history, moment);
  if (node.of === "session") return count === 0 ? "No such session" : counted(count, "session");
  const last = tallyFor(lastTimeNode(node), subject.history, moment).extreme;
  if (last === undefined) return "Never";
  return `${count === 0 ? "Not in that time" : counted(count, "time")}; the last was ${ago(last, moment)}`;
}

function aggregateText(node: AggregateNode, { subject, moment }: Facts): string {
  const tally = tallyFor(node, subject.history, moment);
  const value = aggregateValue(node, tally);
  if (value === undefined || tally.count === 0) return "No such events";
  if (node.function === "count") return counted(value, "event");
  const isDate = node.onInstants && (node.function === "min" || node.function === "max");
  if (isDate) return `${instantText(value, moment.timeZone)}, ${ago(value, moment)}`;
  return `${numberText(Number(value.toFixed(4)))} from ${counted(tally.count, "event")}`;
}

const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh"];

function sequenceText(node: SequenceNode, { subject, moment }: Facts): string {
  const reached = sequenceProgress(node, tallyFor(node, subject.history, moment), moment);
  const stuckAt = reached.findIndex((times) => times.length === 0);
  if (stuckAt === 0) return "Did not do the first step";
  const last = (stuckAt < 0 ? reached.at(-1) : reached[stuckAt - 1])?.at(-1) ?? 0;
  const step = node.steps[stuckAt];
  if (!step) return `Last happened ${ago(last, moment)}`;
  const start = `Did the ${ORDINALS[stuckAt - 1]} step ${ago(last, moment)}`;
  if (!step.negated) return `${start}, but not the next${step.withinMs === undefined ? "" : " in time"}`;
  const isWaiting = last + (step.withinMs ?? 0) > moment.now;
  return isWaiting ? `${start}; the time allowed has not run out` : `${start}, and then did the next`;
}

function leafText(node: Node, facts: Facts): string | undefined {
  switch (node.kind) {
    case "compare":
      return typeof node.holder === "object" ? undefined : comparedText(node, facts);
    case "count":
      return countText(node, facts);
    case "aggregate":
      return aggregateText(node, facts);
    case "sequence":
      return sequenceText(node, facts);
    case "ids":
      return textOf(own(facts.subject[node.item], "itemId"));
    case "bucket":
      return `Drawn at ${bucketOf(node.salt, textOf(facts.subject.profile?.itemId)).toFixed(1)}%`;
    case "nested":
      if (typeof node.holder === "object") return undefined;
      return counted(
        endsAt(facts.subject[node.holder], node.path).filter(Array.isArray).flat().length,
        "entry",
        "entries",
      );
    default:
      return undefined;
  }
}

/** What a row found. One that stands for several tests names the property of each. */
export function actualOf(row: Node, facts: Facts): string | undefined {
  const found = nodesOf(row).flatMap((node) => {
    const text = leafText(node, facts);
    return text === undefined ? [] : [{ node, text }];
  });
  const [first] = found;
  if (found.length === 1 || (first?.node.kind === "compare" && first.node.path[0] === "consents")) return first?.text;
  const named = found.map(({ node, text }) => {
    if (node.kind !== "compare" || typeof node.holder === "object" || node.holder === "other") return text;
    return `${propertyName(facts.vocabulary, node.holder, formatPath(node.path))}: ${text}`;
  });
  return [...new Set(named)].join("; ") || undefined;
}
