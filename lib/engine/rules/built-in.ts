import { all, any, condition, eventType, sessionProperty } from "@/lib/conditions/wire";
import type { Action, Condition } from "@/lib/model/condition";
import { parseDefinition, type Rule } from "@/lib/model/definitions";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import type { Properties } from "@/lib/model/json";

export const action = (type: string, parameterValues: Properties = {}): Action => ({ type, parameterValues });

const builtIn = (
  id: string,
  name: string,
  when: Condition,
  actions: Action[],
  { enabled, ...more }: Properties = {},
): Rule =>
  parseDefinition("rule", {
    condition: when,
    actions,
    ...more,
    metadata: { id, name, scope: SYSTEM_SCOPE, readOnly: true, systemTags: ["builtIn"], enabled },
  });

const onSession = (setPropertyName: string, setPropertyValue: string) =>
  action("setPropertyAction", { setPropertyName, setPropertyValue, storeInSession: true });

const count = (propertyName: string) => action("incrementPropertyAction", { propertyName });

const REFERRER = "eventProperty::target.properties.pageInfo.referringURL";

// The odd ids are the ones that Unomi's clients know these rules by.
export const BUILT_IN_RULES: Rule[] = [
  builtIn(
    "_8s3odnl0n_sessionReferrer",
    "Note where a session came from",
    all(eventType("view"), sessionProperty("properties.referringURL", "missing")),
    [onSession("properties.referringURL", REFERRER)],
    { priority: -10 },
  ),
  builtIn(
    "_i6iqbc3x8_sessionPageReferrer",
    "Count a session's pages",
    eventType("view"),
    [onSession("properties.pageReferringURL", REFERRER), onSession("size", "script::session.size + 1")],
    { priority: -9, raiseEventOnlyOnce: true },
  ),
  builtIn("_z21qiv8b1_newSession", "Note a session's browser and place", condition("sessionCreatedEventCondition"), [
    action("setRemoteHostInfoAction"),
    action("requestHeaderToProfilePropertyAction", {
      requestHeaderName: "User-Agent",
      sessionPropertyName: "userAgent",
    }),
  ]),
  builtIn(
    "_ajhg9u2s5_sessionAssigned",
    "Count visits",
    any(eventType("sessionCreated"), eventType("sessionReassigned")),
    [action("evaluateVisitPropertiesAction"), count("nbOfVisits"), count("totalNbOfVisits")],
  ),
  builtIn("updateProperties", "Apply updates sent by a server", condition("updatePropertiesEventCondition"), [
    action("updatePropertiesAction"),
  ]),
  builtIn("modifyAnyConsent", "Record consents", condition("modifyAnyConsentEventCondition"), [
    action("modifyConsentAction"),
  ]),
  builtIn("_ed2tvbd9p_evaluateProfileAge.json", "Keep ages current", condition("profileUpdatedEventCondition"), [
    action("evaluateProfileAgeAction"),
  ]),
  builtIn(
    "_t7caz8npj_evaluateProfileSegments",
    "Keep segments and scores current",
    condition("profileUpdatedEventCondition"),
    [action("evaluateProfileSegmentsAction")],
  ),
  builtIn("optimizationTest", "Note the variant of an A/B test", eventType("optimizationTestEvent"), [
    onSession(
      "script::'properties(optimizationTest_' + event.target.itemId + ')'",
      "eventProperty::target.properties.variantId",
    ),
  ]),
  builtIn("countPageViews", "Count pages viewed", eventType("view"), [action("countPageViewAction")], {
    raiseEventOnlyOnce: true,
  }),
  builtIn(
    "mergeOnLogin",
    "Merge on login by email",
    condition("loginEventCondition"),
    [
      action("mergeProfilesOnPropertyAction", {
        mergeProfilePropertyName: "mergeIdentifier",
        mergeProfilePropertyValue: "eventProperty::target.properties(email)",
      }),
      action("copyPropertiesAction"),
    ],
    { enabled: false },
  ),
];
