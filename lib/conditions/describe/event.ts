import type { Condition } from "@/lib/model/condition";
import type { ConditionTypeInfo } from "../condition-type";
import { conjunctsOf, patched } from "../edit/outline";
import { EVENT_COUNT_LIMIT, type EventTypeInfo, findConditionType, nameOfEventType } from "../vocabulary";
import { all, condition, eventType } from "../wire";
import { type ChoiceSlot, type Context, type FilterSlot, lifted, type Part, type Patch, textOf } from "./parts";
import { templateParts } from "./template";

export function countHint({ count }: EventTypeInfo): string {
  if (count === 0) return "none yet";
  return `${count.toLocaleString("en")}${count >= EVENT_COUNT_LIMIT ? "+" : ""} ${count === 1 ? "event" : "events"}`;
}

export const eventTypeSlot = ({ vocabulary }: Context, id: string, set: ChoiceSlot["set"]): ChoiceSlot => ({
  kind: "choice",
  label: "Event",
  value: id,
  text: id && nameOfEventType(id),
  options: () => vocabulary.eventTypes.map((type) => ({ value: type.id, label: type.name, hint: countHint(type) })),
  other: String,
  set,
});

/** The value of the option "any event". No event type can be stored with this id. */
const ANY_EVENT = "\0";

/** A type such as "Viewed a page at …", whose first words can stand where an event's name does. */
const namesAnEvent = (type: ConditionTypeInfo | undefined): type is ConditionTypeInfo =>
  type?.appliesTo === "event" && /^[^[{]/.test(type.sentence) && type.id !== "sourceEventPropertyCondition";

function joined(conditions: Condition[]): Condition {
  return conditions.length > 1 ? all(...conditions) : (conditions[0] ?? condition("matchAllCondition"));
}

export interface EventPhrase {
  /** The event's name. */
  name: Part[];
  /** The rest of the condition, as "where" rows. */
  filter: FilterSlot;
  eventType?: string;
}

/** Splits a condition on events into the event that it names and what else must hold of it. */
export function eventPhrase(wire: unknown, context: Context, set: (condition: Condition) => Patch): EventPhrase {
  const typeOf = ({ type }: Condition) => findConditionType(context.vocabulary, type);
  const conjuncts = conjunctsOf(wire ?? condition("eventTypeCondition")).filter(
    ({ type }) => type !== "matchAllCondition",
  );
  const head =
    conjuncts.find(({ type }) => type === "eventTypeCondition") ?? conjuncts.find((one) => namesAnEvent(typeOf(one)));
  const rest = conjuncts.filter((one) => one !== head);
  const write = (first: Condition | undefined, others: Condition[]) => set(joined(first ? [first, ...others] : others));

  const id = head?.type === "eventTypeCondition" ? textOf(head.parameterValues.eventTypeId) : undefined;
  const base = eventTypeSlot(context, id ?? "", (next) =>
    write(next === ANY_EVENT ? undefined : eventType(next), rest),
  );
  const slot = { ...base, options: () => [...base.options(), { value: ANY_EVENT, label: "Any event" }] };
  const filter: FilterSlot = {
    kind: "filter",
    setting: { place: "eventFilter", eventType: id },
    conditions: rest,
    set: (conditions) => write(head, conditions),
  };
  if (!head) return { name: [{ ...slot, value: ANY_EVENT, text: "any event" }], filter };

  const type = typeOf(head);
  if (!namesAnEvent(type)) return { name: [slot], filter, eventType: id };
  const [first, ...details] = templateParts(type, head.parameterValues, { ...context, place: "eventFilter" });
  const name = { ...slot, text: `“${first?.kind === "words" ? first.text : type.name}”` };
  return { name: [name, ...lifted(details, (patch) => write(patched(head, patch), rest))], filter };
}
