import { CONSENT_STATUSES } from "@/lib/model/profile";
import { deriveCondition } from "../condition-type";
import { choice, reference, required, text } from "../parameters";
import { all, any, eventProperty, eventType } from "../wire";

const TARGET_ID = "target.itemId";
const TARGET_PAGE = "target.properties.pageInfo.pagePath";
const SOURCE_PAGE = "source.properties.pageInfo.pagePath";
const FILE_PATHS = ["target.properties.filePath", "target.properties.path", "properties.filePath", TARGET_ID];

const equals = (path: string, value: string | undefined) =>
  value === undefined ? undefined : eventProperty(path, "equals", value);

const onPage = text({ label: "Page", suggestFrom: SOURCE_PAGE });
const target = (label: string) => text({ label, suggestFrom: TARGET_ID });

const plainEvent = (id: string, type: string, sentence: string) =>
  deriveCondition({ id, name: sentence, appliesTo: "event", sentence, parameters: {}, expand: () => eventType(type) });

const segmentEvent = (id: string, type: string, verb: string) =>
  deriveCondition({
    id,
    name: `${verb} a segment`,
    appliesTo: "event",
    sentence: `${verb} a segment[ named {segmentId}]`,
    parameters: { segmentId: reference("segment", { label: "Segment" }) },
    expand: ({ segmentId }) => all(eventType(type), equals(TARGET_ID, segmentId)),
  });

export const eventTypes = [
  deriveCondition({
    id: "eventTypeCondition",
    name: "Event of a type",
    appliesTo: "event",
    sentence: "{eventTypeId}",
    parameters: { eventTypeId: required(text({ label: "An event type", suggestFrom: "eventType" })) },
    expand: ({ eventTypeId }) => equals("eventType", eventTypeId),
  }),
  plainEvent("sessionCreatedEventCondition", "sessionCreated", "Started a session"),
  plainEvent("profileUpdatedEventCondition", "profileUpdated", "Had their profile changed"),
  plainEvent("updatePropertiesEventCondition", "updateProperties", "Had properties updated by a server"),
  plainEvent("modifyAnyConsentEventCondition", "modifyConsent", "Changed any consent"),
  plainEvent("loginEventCondition", "login", "Logged in"),
  segmentEvent("segmentEnteredEventCondition", "segmentEntered", "Joined"),
  segmentEvent("segmentLeftEventCondition", "segmentLeft", "Left"),
  deriveCondition({
    id: "goalReachedEventCondition",
    name: "Reached a goal",
    appliesTo: "event",
    sentence: "Reached a goal[ named {goalId}]",
    parameters: { goalId: reference("goal", { label: "Goal" }) },
    expand: ({ goalId }) => all(eventType("goal"), equals(TARGET_ID, goalId)),
  }),
  deriveCondition({
    id: "modifyConsentEventCondition",
    name: "Changed a consent",
    appliesTo: "event",
    sentence: "Changed their consent[ to {consentTypeId}][, now {consentStatus}]",
    parameters: {
      consentTypeId: text({ label: "Consent", suggestFrom: "properties.consent.typeIdentifier" }),
      consentStatus: choice(CONSENT_STATUSES, { label: "Status" }),
    },
    expand: ({ consentTypeId, consentStatus }) =>
      all(
        eventType("modifyConsent"),
        equals("properties.consent.typeIdentifier", consentTypeId),
        equals("properties.consent.status", consentStatus),
      ),
  }),
  deriveCondition({
    id: "pageViewEventCondition",
    name: "Viewed a page",
    appliesTo: "event",
    sentence: "Viewed a page[ at {pagePath}]",
    parameters: { pagePath: text({ label: "Page", suggestFrom: TARGET_PAGE }) },
    expand: ({ pagePath }) => all(eventType("view"), equals(TARGET_PAGE, pagePath)),
  }),
  deriveCondition({
    id: "formEventCondition",
    name: "Sent a form",
    appliesTo: "event",
    tracked: true,
    sentence: "Sent a form[ named {formId}][ on {pagePath}]",
    parameters: { formId: target("Form"), pagePath: onPage },
    expand: ({ formId, pagePath }) => all(eventType("form"), equals(TARGET_ID, formId), equals(SOURCE_PAGE, pagePath)),
  }),
  deriveCondition({
    id: "videoViewEventCondition",
    name: "Played a video",
    appliesTo: "event",
    tracked: true,
    sentence: "Played a video[ named {videoId}][ on {pagePath}]",
    parameters: { videoId: target("Video"), pagePath: onPage },
    expand: ({ videoId, pagePath }) =>
      all(eventType("video"), equals(TARGET_ID, videoId), equals(SOURCE_PAGE, pagePath)),
  }),
  deriveCondition({
    id: "clickOnLinkEventCondition",
    name: "Clicked a link",
    appliesTo: "event",
    tracked: true,
    sentence: "Clicked a link[ named {itemId}][ on {pagePath}]",
    parameters: { itemId: target("Link"), pagePath: onPage },
    expand: ({ itemId, pagePath }) => all(eventType("click"), equals(TARGET_ID, itemId), equals(SOURCE_PAGE, pagePath)),
  }),
  deriveCondition({
    id: "downloadEventCondition",
    name: "Downloaded a file",
    appliesTo: "event",
    sentence: "Downloaded a file[ at {filePath}]",
    parameters: { filePath: target("File") },
    expand: ({ filePath }) =>
      all(eventType("download"), filePath ? any(...FILE_PATHS.map((path) => equals(path, filePath))) : undefined),
  }),
  deriveCondition({
    id: "hoverEventCondition",
    name: "Hovered over something",
    appliesTo: "event",
    sentence: "Hovered[ over {targetId}][ at {targetPath}]",
    parameters: { targetId: target("Element"), targetPath: text({ label: "Page", suggestFrom: TARGET_PAGE }) },
    expand: ({ targetId, targetPath }) =>
      all(
        eventType("hover"),
        targetId || targetPath ? any(equals(TARGET_ID, targetId), equals(TARGET_PAGE, targetPath)) : undefined,
      ),
  }),
  deriveCondition({
    id: "sourceEventPropertyCondition",
    name: "Where the event came from",
    appliesTo: "event",
    systemTags: ["sourceEventCondition"],
    sentence: "Came from a source[ named {id}][ of the type {type}][ at {path}][ on {scope}]",
    parameters: {
      id: text({ label: "Source", suggestFrom: "source.itemId" }),
      type: text({ label: "Type", suggestFrom: "source.itemType" }),
      path: onPage,
      scope: reference("scope", { label: "Site" }),
    },
    expand: ({ id, type, path, scope }) =>
      all(
        equals("source.itemId", id),
        equals("source.itemType", type),
        equals(SOURCE_PAGE, path),
        equals("source.scope", scope),
      ),
  }),
];
