import { choice, many, path, required, text } from "@/lib/conditions/parameters";
import { valueAt } from "@/lib/conditions/path";
import { InputError } from "@/lib/model/errors";
import { isForbiddenKey, isObject, own, type Properties } from "@/lib/model/json";
import type { RequestFacts } from "../visit";
import { applyStrategy, STRATEGIES } from "../write";
import { type ActionContext, defineAction } from "./action-type";

/** The event's fields under the names of their profile properties, without those that an event may not overwrite. */
function copyable({ event, properties }: ActionContext, fields?: Properties): [name: string, value: unknown][] {
  return Object.entries(fields ?? { ...event.properties, ...event.target?.properties })
    .map(([name, value]): [string, unknown] => [properties.mappedName(name), value])
    .filter(([name]) => !isForbiddenKey(name) && !properties.typeOf(name)?.protected);
}

export const copyProperties = defineAction({
  id: "copyPropertiesAction",
  name: "Copy the event's fields",
  description: "Copies every field of the event and of its target to the profile.",
  sentence: "Copy the event's fields[ under {rootProperty}] to the profile",
  parameters: {
    rootProperty: path({ label: "Only those under", help: "A form's fields are under flattenedProperties.fields" }),
    singleValueStrategy: choice(STRATEGIES, { label: "If a property already has a value" }),
    setPropertyStrategy: choice(STRATEGIES, { help: "Another name for singleValueStrategy" }),
    mandatoryPropTypeSystemTag: many(text({ label: "Only properties with the system tags" })),
  },
  run({ rootProperty, singleValueStrategy, setPropertyStrategy, mandatoryPropTypeSystemTag = [] }, context) {
    const root = rootProperty && valueAt(context.event, rootProperty);
    if (rootProperty && !isObject(root)) return;
    for (const [name, value] of copyable(context, isObject(root) ? root : undefined)) {
      const type = context.properties.typeOf(name);
      if (!mandatoryPropTypeSystemTag.every((tag) => type?.metadata.systemTags.includes(tag))) continue;
      context.change("profile", ["properties", name], (current) => {
        if (current == null ? type?.multivalued : Array.isArray(current))
          return applyStrategy("addValues", current, value);
        if (Array.isArray(value) && (current != null || type)) return current;
        return applyStrategy(singleValueStrategy ?? setPropertyStrategy ?? "alwaysSet", current, value);
      });
    }
  },
});

export const copyAllProperties = defineAction({
  id: "allEventToProfilePropertiesAction",
  name: "Overwrite with the event's fields",
  sentence: "Overwrite the profile with the event's fields",
  hidden: true,
  parameters: {},
  run(_values, context) {
    for (const [name, value] of copyable(context)) {
      context.change("profile", ["properties", name], (current) => value ?? current);
    }
  },
});

export const copyOneProperty = defineAction({
  id: "eventToProfilePropertyAction",
  name: "Copy one field of the event",
  sentence: "Copy the event's {eventPropertyName} to {profilePropertyName}",
  hidden: true,
  parameters: {
    eventPropertyName: required(text({ label: "A field of the event" })),
    profilePropertyName: required(text({ label: "A property" })),
  },
  run({ eventPropertyName, profilePropertyName }, context) {
    const value = own(context.event.properties, eventPropertyName) ?? undefined;
    context.change("profile", ["properties", profilePropertyName], () => value);
  },
});

const fromRequest = (id: string, source: keyof Omit<RequestFacts, "location">, nameParameter: string) =>
  defineAction({
    id,
    name: `Copy a request ${source}`,
    sentence: `Copy the ${source} {${nameParameter}}[ to {profilePropertyName}][ to the session's {sessionPropertyName}]`,
    parameters: {
      [nameParameter]: required(text({ label: `The ${source}'s name` })),
      profilePropertyName: text({ label: "Profile property" }),
      sessionPropertyName: text({ label: "Session property" }),
    },
    check(_known, written) {
      if (written.profilePropertyName || written.sessionPropertyName) return;
      throw InputError.at(["profilePropertyName"], "Name a property of the profile or of the session");
    },
    run({ profilePropertyName, sessionPropertyName, ...values }, context) {
      const value = context.visit.request?.[source](String(own(values, nameParameter)));
      const name = profilePropertyName ?? sessionPropertyName;
      if (value !== undefined && name)
        context.change(profilePropertyName ? "profile" : "session", ["properties", name], () => value);
    },
  });

export const copyHeader = fromRequest("requestHeaderToProfilePropertyAction", "header", "requestHeaderName");
export const copyParameter = fromRequest(
  "requestParameterToProfilePropertyAction",
  "parameter",
  "requestParameterName",
);
