import { anything, boolean, many, reference, required, text, withDefault } from "@/lib/conditions/parameters";
import { parseInput, within } from "@/lib/model/errors";
import { eventInput } from "@/lib/model/event";
import { consent } from "@/lib/model/profile";
import { withAge } from "../age";
import { withConsent } from "../consents";
import { applyStrategy } from "../write";
import { defineAction } from "./action-type";

export const addToLists = defineAction({
  id: "addToListsAction",
  name: "Add to a list",
  sentence: "Add to {listIdentifiers}",
  parameters: { listIdentifiers: required(many(reference("userList", { label: "A list" }))) },
  run({ listIdentifiers }, context) {
    context.change("profile", ["systemProperties", "lists"], (lists) =>
      applyStrategy("addValues", lists, listIdentifiers),
    );
  },
});

export const modifyConsent = defineAction({
  id: "modifyConsentAction",
  name: "Apply the event's consent",
  sentence: "Apply the consent that the event carries",
  hidden: true,
  parameters: {},
  run(_values, { event, profile, visit }) {
    const given = within(["properties", "consent"], () => parseInput(consent, event.properties.consent));
    visit.person.update(withConsent(profile, given, Date.parse(event.timeStamp)), visit.draft.moment.now);
  },
});

export const evaluateAge = defineAction({
  id: "evaluateProfileAgeAction",
  name: "Work out the age",
  sentence: "Work out the age from the birth date",
  hidden: true,
  parameters: {},
  run(_values, { profile, visit: { person, draft } }) {
    person.update(withAge(profile, draft.moment), draft.moment.now);
  },
});

const classifying = (id: string, name: string) =>
  defineAction({
    id,
    name,
    sentence: name,
    hidden: true,
    parameters: {},
    run: (_values, context) => context.classify(),
  });

export const evaluateSegments = classifying("evaluateProfileSegmentsAction", "Update segments and scores");

/** Past events are counted when they are needed, so refreshing a counter comes to the same as classifying. */
export const recountPastEvents = classifying("setEventOccurenceCountAction", "Recount past events");

export const sendEvent = defineAction({
  id: "sendEventAction",
  name: "Record an event",
  description: "Raises another event for the same person, which rules and segments then see.",
  sentence: "Record the event {eventType}",
  parameters: {
    eventType: required(text({ label: "An event type" })),
    eventProperties: anything({ label: "Properties" }),
    eventTarget: anything({ label: "Target" }),
    toBePersisted: withDefault(boolean({ label: "Keep it in the person's history" }), true),
  },
  check({ eventType, eventProperties, eventTarget }) {
    within(["eventType"], () => parseInput(eventInput.shape.eventType.optional(), eventType));
    within(["eventProperties"], () => parseInput(eventInput.shape.properties, eventProperties));
    within(["eventTarget"], () => parseInput(eventInput.shape.target, eventTarget));
  },
  run({ eventType, eventProperties, eventTarget, toBePersisted }, context) {
    const event = parseInput(eventInput, { eventType, properties: eventProperties, target: eventTarget });
    return context.raise(toBePersisted ? event : { ...event, persistent: false });
  },
});
