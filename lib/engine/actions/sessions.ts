import Bowser from "bowser";
import { formatInstant, parseInstant } from "@/lib/model/instant";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import { isForbiddenKey, isObject, type Properties } from "@/lib/model/json";
import { defineAction } from "./action-type";
import { increased } from "./set-property";

const DEVICES: Record<string, [category: string, family: string]> = {
  desktop: ["Desktop", "Desktop"],
  mobile: ["Phone", "Mobile"],
  tablet: ["Tablet", "Mobile"],
  tv: ["TV", "Embedded"],
  bot: ["Robot", "Cloud"],
};

/** The parser's patterns slow down on long text, and real user agents are short. */
const MAX_PARSED_LENGTH = 500;

function parseUserAgent(userAgent: string): Properties {
  const { browser, os, platform } = Bowser.parse(userAgent);
  const [deviceCategory, operatingSystemFamily] = DEVICES[platform.type ?? ""] ?? [];
  return {
    userAgentName: browser.name,
    userAgentVersion: browser.version,
    userAgentNameAndVersion: browser.name && browser.version && `${browser.name}@@${browser.version}`,
    operatingSystemName: os.name,
    operatingSystemFamily,
    deviceCategory,
    deviceBrand: platform.vendor,
    deviceName: platform.model,
  };
}

/** A few hundred user agents make up nearly all traffic. */
const MAX_REMEMBERED = 2000;
const described = new Map<string, Properties>();

function describeUserAgent(sent: string): Properties {
  const userAgent = sent.slice(0, MAX_PARSED_LENGTH);
  if (described.size >= MAX_REMEMBERED) described.clear();
  const description = described.get(userAgent) ?? parseUserAgent(userAgent);
  described.set(userAgent, description);
  return description;
}

export const describeSession = defineAction({
  id: "setRemoteHostInfoAction",
  name: "Note the browser and the place",
  sentence: "Note the session's browser, device and place",
  hidden: true,
  parameters: {},
  run(_values, context) {
    const { request } = context.visit;
    const userAgent = request?.header("user-agent");
    const facts = { ...(userAgent ? describeUserAgent(userAgent) : {}), ...request?.location() };
    for (const [name, value] of Object.entries(facts)) {
      if (value) context.change("session", ["properties", name], () => value);
    }
  },
});

export const noteVisitDates = defineAction({
  id: "evaluateVisitPropertiesAction",
  name: "Note the visit's date",
  sentence: "Update the dates of the first, previous and last visit",
  hidden: true,
  parameters: {},
  run(_values, context) {
    const visit = formatInstant(context.event.timeStamp);
    const time = Date.parse(context.event.timeStamp);
    const { firstVisit, lastVisit, previousVisit } = context.profile.properties;
    const set = (name: string, value: unknown) => context.change("profile", ["properties", name], () => value);

    if (time < (parseInstant(firstVisit) ?? Infinity)) set("firstVisit", visit);
    if (time >= (parseInstant(lastVisit) ?? -Infinity)) {
      if (lastVisit != null) set("previousVisit", lastVisit);
      set("lastVisit", visit);
    } else if ((parseInstant(previousVisit) ?? Infinity) < time) set("previousVisit", visit);
  },
});

export const countPageView = defineAction({
  id: "countPageViewAction",
  name: "Count the page view",
  sentence: "Add 1 to the pages viewed on the event's site",
  hidden: true,
  parameters: {},
  run(_values, context) {
    const scope = context.event.scope || SYSTEM_SCOPE;
    const counts = context.profile.properties.pageViewCount;
    // A plain number there belongs to a rule of the user's own.
    if (isForbiddenKey(scope) || (counts != null && !isObject(counts))) return;
    context.change("profile", ["properties", "pageViewCount", scope], (count) => increased(count, 1));
  },
});
