import { anything, boolean, required, text, withDefault } from "@/lib/conditions/parameters";
import { formatInstant } from "@/lib/model/instant";
import { own } from "@/lib/model/json";
import { blankProfile, mergeKey } from "@/lib/model/profile";
import type { Draft } from "../draft";
import { absorb } from "../identity/absorb";
import { firstVisitOf } from "../identity/merge-profiles";
import type { Person } from "../person";
import { ask, type Step } from "../questions";
import { type ActionContext, defineAction } from "./action-type";

const MAX_CANDIDATES = 50;

const keyOf = (person: Person, name: string) => mergeKey(name, own(person.profile.systemProperties, name));

/** Everyone who has the key, the earliest visitor first. */
function* holdersOf(draft: Draft, name: string, key: string): Step<Person[]> {
  const ids = draft.holders.get(key) ?? (yield* ask("holders", { key }));
  draft.holders.set(key, ids);
  for (const id of ids.slice(0, MAX_CANDIDATES)) yield* draft.findPerson(id);
  return [...draft.people.values()]
    .filter((person) => !person.deleted && keyOf(person, name) === key)
    .sort((a, b) => firstVisitOf(a.profile) - firstVisitOf(b.profile));
}

/** Someone else has logged in on this browser: the event and the session are theirs from here on. */
function* handOver(context: ActionContext, next: Person): Step {
  const { visit, event } = context;
  const { draft, person: previous } = visit;
  const position = previous.events.indexOf(event);
  if (position >= 0) {
    next.events.push(...previous.events.splice(position, 1));
    draft.events[draft.events.indexOf(event)] = { ...event, profileId: next.id };
  }
  next.touched = true;
  previous.classified = undefined;
  visit.person = next;
  if (visit.session) {
    const profile = context.properties.copyForSession(next.profile);
    draft.putSession({ ...visit.session.session, profileId: next.id, profile });
  }
  yield* context.announce(previous);
  if (context.session)
    yield* context.raise({ eventType: "sessionReassigned", target: context.session, persistent: false });
}

export const mergeOnProperty = defineAction({
  id: "mergeProfilesOnPropertyAction",
  name: "Merge with the same person",
  description: "Joins the profiles that have given the same value, such as an email address at login.",
  sentence: "Merge with whoever also gave {mergeProfilePropertyValue}",
  parameters: {
    mergeProfilePropertyName: required(text({ label: "A name for the key", help: "By habit, mergeIdentifier" })),
    mergeProfilePropertyValue: { ...anything({ label: "The value to match" }), required: true },
    forceEventProfileAsMaster: withDefault(boolean({ label: "Keep this visitor's profile as the survivor" }), false),
  },
  *run(
    { mergeProfilePropertyName: name, mergeProfilePropertyValue: value, forceEventProfileAsMaster: forced },
    context,
  ) {
    const { visit, ruleId, properties } = context;
    const { draft, person } = visit;
    const key = mergeKey(name, value);
    if (!key || !person.ownerId) return;
    const candidates = (yield* holdersOf(draft, name, key)).filter((holder) => holder !== person);
    const identifier = String(value).trim();

    const isSomeoneElse = (keyOf(person, name) ?? key) !== key;
    if (isSomeoneElse && (candidates.length > 0 || !forced)) {
      const blank = blankProfile(draft.instruments.newProfileId(), { firstVisit: formatInstant(visit.time) });
      const next = candidates[0] ?? draft.addPerson({ ...blank, systemProperties: { [name]: identifier } }, "fresh");
      return yield* handOver(context, next);
    }

    if (keyOf(person, name) !== key) context.change("profile", ["systemProperties", name], () => identifier);
    const [master = person, ...others] = forced ? [person, ...candidates] : [...candidates, person];
    for (const other of others) absorb(draft, master, other, { ruleId, property: name }, properties);
    visit.person = master;
  },
});
