import { parsePath } from "@/lib/conditions/path";
import { messageOf } from "@/lib/model/errors";
import { isObject, listOf } from "@/lib/model/json";
import type { Person } from "../person";
import { changeProfile } from "../writable";
import { applyStrategy, type Strategy } from "../write";
import { type ActionContext, defineAction } from "./action-type";

const UPDATES: [field: string, strategy: Strategy][] = [
  ["add", "setIfMissing"],
  ["update", "alwaysSet"],
  ["addToSet", "addValues"],
];

/** Applies every entry that it can, and then reports those that it could not. */
function applyUpdates(person: Person, { event, properties, visit }: ActionContext): string[] {
  const entries = UPDATES.flatMap(([field, strategy]) => {
    const values = event.properties[field];
    return Object.entries(isObject(values) ? values : {}).map(([text, value]) => ({ text, value, strategy }));
  });
  for (const text of listOf(event.properties.delete))
    entries.push({ text: String(text), value: null, strategy: "remove" });

  return entries.flatMap(({ text, value, strategy }) => {
    try {
      const at = parsePath(text);
      const converted = at.length === 2 && at[0] === "properties" ? properties.convert(String(at[1]), value) : value;
      const changed = changeProfile(person.profile, at, (current) => applyStrategy(strategy, current, converted));
      person.update(changed, visit.draft.moment.now);
      return [];
    } catch (error) {
      return [`${text}: ${messageOf(error)}`];
    }
  });
}

export const updateProperties = defineAction({
  id: "updatePropertiesAction",
  name: "Apply the event's updates",
  description: "Reads add, update, addToSet and delete from the event's properties.",
  sentence: "Apply the updates that the event carries",
  hidden: true,
  parameters: {},
  *run(_values, context) {
    const { visit, event } = context;
    const { targetId, targetType } = event.properties;
    const isVisitor = targetId == null || targetId === "" || targetId === visit.person.id;
    const find = (id: string) => (targetType === "profile" ? visit.draft.findPerson(id) : visit.draft.findPersona(id));
    const target = isVisitor ? visit.person : yield* find(String(targetId));
    if (!target) return;
    const problems = applyUpdates(target, context);
    if (target !== visit.person && target.ownerId) yield* context.announce(target);
    if (problems.length > 0) throw new Error(problems.join("; "));
  },
});
