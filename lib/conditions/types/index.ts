import type { ConditionType, ConditionTypes } from "../condition-type";
import { eventTypes } from "./event";
import { historyTypes } from "./history";
import { logicTypes } from "./logic";
import { profileTypes } from "./profile";
import { propertyTypes } from "./property";
import { sessionTypes } from "./session";

const BUILT_IN = [...logicTypes, ...propertyTypes, ...historyTypes, ...profileTypes, ...sessionTypes, ...eventTypes];

/** The built-in types and `more`. A later type replaces an earlier one of the same id. */
export const conditionTypesWith = (more: ConditionType[]): ConditionTypes =>
  new Map([...BUILT_IN, ...more].map((type) => [type.id, type]));

export const BUILT_IN_CONDITION_TYPES = conditionTypesWith([]);

/** The types that others are made of. A user's own definition cannot take one of these ids. */
export const isFoundationType = (id: string) =>
  id === "eventTypeCondition" || [...logicTypes, ...propertyTypes, ...historyTypes].some((type) => type.id === id);
