import { type AppliesTo, primitiveCondition } from "../condition-type";
import { PLURAL_OPERANDS, SINGLE_OPERANDS } from "../operand";
import { OPERATORS, readComparison } from "../operators";
import { anything, type Parameter, type Parameters, path, required } from "../parameters";

/** Declared so that the type lists them; `readComparison` checks them together. */
const unchecked = (info: Partial<Parameter<unknown>>): Parameter<unknown> => ({ ...anything(), ...info });

function operandKind(name: string) {
  if (/Integer|Double/.test(name)) return "number";
  return name.includes("Date") ? "date" : "text";
}

export const comparisonParameters: Parameters = {
  comparisonOperator: unchecked({ kind: "choice", choices: Object.keys(OPERATORS), required: true }),
  ...Object.fromEntries(SINGLE_OPERANDS.map((name) => [name, unchecked({ kind: operandKind(name) })])),
  ...Object.fromEntries(
    PLURAL_OPERANDS.map((name) => [name, unchecked({ kind: operandKind(name), multivalued: true })]),
  ),
  center: unchecked({ kind: "text" }),
  distance: unchecked({ kind: "number" }),
  unit: unchecked({ kind: "text" }),
};

const propertyCondition = (id: string, name: string, appliesTo: AppliesTo, systemTags?: string[]) =>
  primitiveCondition({
    id,
    name,
    appliesTo,
    systemTags,
    sentence: "{propertyName} {comparisonOperator} {propertyValue}",
    parameters: { propertyName: required(path({ label: "A property" })), ...comparisonParameters },
    build: ({ propertyName }, resolution, given) => ({
      kind: "compare",
      ...resolution.locate(propertyName),
      comparison: readComparison(given),
    }),
  });

export const propertyTypes = [
  propertyCondition("profilePropertyCondition", "Profile property", "profile"),
  propertyCondition("sessionPropertyCondition", "Session property", "session"),
  propertyCondition("eventPropertyCondition", "Event property", "event"),
  propertyCondition("profileAliasesPropertyCondition", "Alias property", "any", ["aliasCondition"]),
  propertyCondition("topicPropertyCondition", "Topic property", "any", ["topicCondition"]),
];
