import { type ConditionType, deriveCondition } from "@/lib/conditions/condition-type";
import * as parameters from "@/lib/conditions/parameters";
import * as conditions from "@/lib/conditions/wire";
import { type ActionType, defineAction } from "./actions/action-type";
import type { ValueType } from "./catalog/value-types";

/** What a plugin adds, declared just as the built-in types are. */
export interface Plugin {
  name: string;
  conditionTypes?: ConditionType[];
  actionTypes?: ActionType[];
  valueTypes?: ValueType[];
}

/** Handed to a plugin, so that it needs to import nothing from Portrait at run time. */
export const PLUGIN_KIT = { deriveCondition, defineAction, parameters, conditions };
export type PluginKit = typeof PLUGIN_KIT;

/** The default export of a plugin's module. */
export type PluginFactory = (kit: PluginKit) => Plugin | Promise<Plugin>;
