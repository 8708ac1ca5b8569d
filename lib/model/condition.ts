import { z } from "zod";
import { flagField, identifier, metadataItem, orDefault, propertiesField } from "./item";
import { isObject, type Properties } from "./json";

/** The specification's tables call `type` by a longer name; both are accepted. */
const typed = (longName: string) =>
  z.preprocess(
    (input) =>
      isObject(input) && input.type == null && longName in input ? { ...input, type: input[longName] } : input,
    z.looseObject({ type: z.string().min(1), parameterValues: propertiesField }),
  );

/** A condition in wire form. Its parameters are checked when it is resolved, in lib/conditions. */
export interface Condition {
  type: string;
  parameterValues: Properties;
}
export const condition: z.ZodType<Condition> = typed("conditionTypeId");

export interface Action {
  type: string;
  parameterValues: Properties;
}
export const action: z.ZodType<Action> = typed("actionTypeId");

export const parameter = z.looseObject({
  id: identifier,
  type: z.string().nullish(),
  multivalued: flagField,
  defaultValue: z.unknown().optional(),
});
export type Parameter = z.output<typeof parameter>;

/** A condition type that a user defines by a parent condition. */
export const conditionType = metadataItem("conditionType").extend({
  parentCondition: condition,
  parameters: orDefault(z.array(parameter), () => []),
});
export type CustomConditionType = z.output<typeof conditionType>;
