import type { Condition } from "@/lib/model/condition";
import type { Pointer } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";
import { describeParameters, type ParameterInfo, type Parameters, readParameters, type ValuesOf } from "./parameters";
import type { Path } from "./path";
import type { Holder, ItemKind, Node } from "./tree";

/** The item that a type speaks of. "any" is for the types that only combine others, or fit every item. */
export type AppliesTo = "profile" | "session" | "event" | "any";

/** What the builder needs to draw a type. Plain data. */
export interface ConditionTypeInfo {
  id: string;
  name: string;
  description?: string;
  appliesTo: AppliesTo;
  /** How a row reads. `{name}` stands for a parameter; a part in [brackets] is dropped when its parameter is unset. */
  sentence: string;
  parameters: Record<string, ParameterInfo>;
  /** Announced to the browser's tracker, which then watches for it. */
  tracked?: boolean;
  tags?: string[];
  systemTags?: string[];
}

/** Where a condition stands, which settles the leaves it may have and the item that each of them reads. */
export type Place = "segment" | "rule" | "personalization" | "eventFilter" | "sessionFilter" | `search:${ItemKind}`;

/** The resolver, as a type sees it while it builds its node. Pointers start at the type's `parameterValues`. */
export interface Resolution {
  /** The item that this condition reads. */
  item: ItemKind;
  /** Where a path starts: at the item, or at the element that an enclosing nested condition is at. */
  locate(path: Path): { holder: Holder; path: Path };
  child(condition: unknown, at: Pointer, place?: Place): Node;
  nested(path: Path, condition: unknown, at: Pointer): Node;
  /** Resolves the condition that a derived type stands for. */
  parent(condition: Condition | undefined): Node;
}

export interface ConditionType extends ConditionTypeInfo {
  /** Set on types that need the person behind a profile: their history or their bucket. */
  needsPerson?: boolean;
  build(given: Properties, resolution: Resolution): Node;
}

export type ConditionTypes = ReadonlyMap<string, ConditionType>;

type Declaration<Declared> = Omit<ConditionType, "parameters" | "build"> & { parameters: Declared };

/** A type that builds core nodes itself. */
export function primitiveCondition<Declared extends Parameters>(
  type: Declaration<Declared> & { build(values: ValuesOf<Declared>, resolution: Resolution, given: Properties): Node },
): ConditionType {
  return {
    ...type,
    parameters: describeParameters(type.parameters),
    build: (given, resolution) => type.build(readParameters(type.parameters, given), resolution, given),
  };
}

/** A type that stands for other conditions. Validation, both executors and the builder follow from this alone. */
export function deriveCondition<Declared extends Parameters>({
  expand,
  ...type
}: Declaration<Declared> & { expand(values: ValuesOf<Declared>): Condition | undefined }): ConditionType {
  return primitiveCondition({ ...type, build: (values, resolution) => resolution.parent(expand(values)) });
}

export function describeConditionType({
  build: _build,
  needsPerson: _needs,
  ...info
}: ConditionType): ConditionTypeInfo {
  return info;
}
