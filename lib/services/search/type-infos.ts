import { z } from "zod";
import type { ConditionTypeInfo } from "@/lib/conditions/condition-type";
import type { ParameterInfo } from "@/lib/conditions/parameters";
import { condition, parameter } from "@/lib/model/condition";
import type { Portrait } from "../portrait";

// Condition, action and value types in the form that Unomi lists them.

export const typeInfo = z.object({
  id: z.string(),
  name: z.string(),
  description: z.string().optional(),
  tags: z.array(z.string()),
  systemTags: z.array(z.string()),
  parameters: z.array(parameter),
  parentCondition: condition.optional().describe("For a condition type of your own"),
});
type TypeInfo = z.output<typeof typeInfo>;

const PARAMETER_TYPES: Record<ParameterInfo["kind"], string> = {
  text: "string",
  number: "integer",
  boolean: "boolean",
  date: "date",
  choice: "string",
  path: "string",
  reference: "string",
  condition: "Condition",
  any: "string",
};

function parameterType(id: string, { kind }: ParameterInfo): string {
  if (id === "comparisonOperator") return id;
  return kind === "number" && /Double$|Latitude|Longitude|Percent$|^distance$/.test(id)
    ? "double"
    : PARAMETER_TYPES[kind];
}

function describe(type: Omit<ConditionTypeInfo, "appliesTo">, impliedTags: string[] = []): TypeInfo {
  const { id, name, description, tags = [], systemTags = [] } = type;
  const parameters = Object.entries(type.parameters).map(([id, info]) => ({
    id,
    type: parameterType(id, info),
    multivalued: info.multivalued ?? false,
    defaultValue: info.defaultValue,
  }));
  return { id, name, description, tags, systemTags: [...new Set([...impliedTags, ...systemTags])], parameters };
}

/** Unomi's clients tell from these where a type may stand. A type with tags of its own has said so itself. */
function placeTags({ appliesTo, tracked, systemTags }: ConditionTypeInfo): string[] {
  const anywhere = systemTags ? [] : ["profile", "session", "event", "sourceEvent"];
  const items = appliesTo === "any" ? anywhere : [appliesTo];
  return ["condition", ...items.map((item) => `${item}Condition`), ...(tracked ? ["trackedCondition"] : [])];
}

export async function conditionTypeInfos(portrait: Portrait): Promise<TypeInfo[]> {
  const catalog = await portrait.catalog.latest();
  return [...catalog.conditionTypes.values()].map((type) => {
    const saved = catalog.get("conditionType", type.id);
    if (!saved) return describe(type, placeTags(type));
    return { ...describe(type), parameters: saved.parameters, parentCondition: saved.parentCondition };
  });
}

export async function actionTypeInfos(portrait: Portrait): Promise<TypeInfo[]> {
  return [...(await portrait.catalog.latest()).actionTypes.values()].map((type) => describe(type));
}

export async function valueTypeInfos(portrait: Portrait) {
  const types = [...(await portrait.catalog.latest()).valueTypes.values()];
  return types.map(({ id, name, description, tags = [] }) => ({ id, name, description, tags }));
}
