import type { ConditionTypes } from "@/lib/conditions/condition-type";
import { hasEventLeaf } from "@/lib/conditions/reads";
import { resolveCondition } from "@/lib/conditions/resolve";
import { ALWAYS } from "@/lib/conditions/tree";
import { conditionTypesWith } from "@/lib/conditions/types";
import { customConditionType } from "@/lib/conditions/types/custom";
import type { Definition, DefinitionKind, DefinitionOf } from "@/lib/model/definitions";
import { InputError, type Problem } from "@/lib/model/errors";
import { nameOf } from "@/lib/model/item";
import { BUILT_IN_ACTION_TYPES } from "../actions";
import type { ActionType } from "../actions/action-type";
import type { Plugin } from "../plugin";
import { BUILT_IN_RULES } from "../rules/built-in";
import { campaignRules, goalRules, type Resolve } from "../rules/generated";
import { type CompiledRule, compiledRule, RuleIndex } from "../rules/rule-index";
import { type Checked, checkDefinition } from "./check";
import { type ClassifierMeaning, Classifiers } from "./classifiers";
import { DEFAULT_PROPERTY_TYPES } from "./default-properties";
import { ProfileProperties } from "./profile-properties";
import { TrackedConditions } from "./tracked";
import { BUILT_IN_VALUE_TYPES, type ValueType } from "./value-types";

export interface CatalogSource {
  /** The definitions that users saved. */
  stored: Definition[];
  timeZone: string;
  plugins: Plugin[];
}

const byId = <Type extends { id: string }>(types: Type[]) => new Map(types.map((type) => [type.id, type]));
const keyOf = (kind: DefinitionKind, id: string) => `${kind}:${id}`;

const BUILT_IN = new Map(
  [...BUILT_IN_RULES, ...DEFAULT_PROPERTY_TYPES].map((item) => [keyOf(item.itemType, item.itemId), item]),
);

export const builtInDefinition = (kind: DefinitionKind, id: string): Definition | undefined =>
  BUILT_IN.get(keyOf(kind, id));

/** A stored copy of a built-in rule only says whether it is switched on, so that the rule itself can be improved. */
function overBuiltIn(stored: Definition): Definition {
  const builtIn = stored.itemType === "rule" ? builtInDefinition("rule", stored.itemId) : undefined;
  if (!builtIn) return stored;
  return { ...builtIn, version: stored.version, metadata: { ...builtIn.metadata, enabled: stored.metadata.enabled } };
}

/**
 * Every definition, compiled and indexed. It never changes: a save makes a new one, and so can a preview. A definition
 * that has problems does nothing, and stops no other.
 */
export class Catalog {
  readonly timeZone: string;
  readonly conditionTypes: ConditionTypes;
  readonly actionTypes: ReadonlyMap<string, ActionType>;
  readonly valueTypes: ReadonlyMap<string, ValueType>;
  readonly properties: ProfileProperties;
  readonly classifiers: Classifiers;
  readonly rules: RuleIndex;
  readonly tracked: TrackedConditions;
  private readonly definitions = new Map<DefinitionKind, Map<string, Definition>>();
  private readonly checks = new Map<string, Checked>();

  constructor(readonly source: CatalogSource) {
    const { stored, plugins } = source;
    for (const definition of [...BUILT_IN.values(), ...stored.map(overBuiltIn)]) this.put(definition);

    this.timeZone = source.timeZone;
    this.conditionTypes = conditionTypesWith([
      ...plugins.flatMap((plugin) => plugin.conditionTypes ?? []),
      ...this.list("conditionType").map(customConditionType),
    ]);
    this.actionTypes = byId([...BUILT_IN_ACTION_TYPES, ...plugins.flatMap((plugin) => plugin.actionTypes ?? [])]);
    this.valueTypes = byId([...BUILT_IN_VALUE_TYPES, ...plugins.flatMap((plugin) => plugin.valueTypes ?? [])]);
    this.properties = new ProfileProperties(this.list("propertyType"), this.valueTypes);
    const written = [...this.definitions.values()].flatMap((ofKind) => [...ofKind.values()]);
    for (const definition of written) this.check(definition);

    this.classifiers = new Classifiers(this.classifierMeanings());
    this.reportCycles();
    const generated = this.generatedRules();
    this.rules = new RuleIndex([...this.writtenRules(), ...generated]);
    const active = written.filter((definition) => this.isActive(definition));
    this.tracked = new TrackedConditions(active, this.conditionTypes);
    for (const { definition } of generated) if (!this.get("rule", definition.itemId)) this.put(definition);
  }

  /** Built-in and generated ones included. */
  list<Kind extends DefinitionKind>(kind: Kind): DefinitionOf[Kind][] {
    // The map of a kind holds only that kind.
    return [...(this.definitions.get(kind)?.values() ?? [])] as DefinitionOf[Kind][];
  }

  get<Kind extends DefinitionKind>(kind: Kind, id: string): DefinitionOf[Kind] | undefined {
    return this.definitions.get(kind)?.get(id) as DefinitionOf[Kind] | undefined;
  }

  /** Why a definition does nothing, if that is so. */
  problemsOf(kind: DefinitionKind, id: string): Problem[] {
    return this.checks.get(keyOf(kind, id))?.problems ?? [];
  }

  missingTypesOf(kind: DefinitionKind, id: string): { conditions: string[]; actions: string[] } {
    const checked = this.checks.get(keyOf(kind, id));
    return { conditions: checked?.missingConditionTypes ?? [], actions: checked?.missingActionTypes ?? [] };
  }

  /** The catalog as it would be with some definitions saved and others deleted. */
  with(saved: Definition[], deleted: Definition[] = []): Catalog {
    const replaced = new Set([...saved, ...deleted].map(({ itemType, itemId }) => keyOf(itemType, itemId)));
    const kept = this.source.stored.filter(({ itemType, itemId }) => !replaced.has(keyOf(itemType, itemId)));
    return new Catalog({ ...this.source, stored: [...kept, ...saved] });
  }

  private put(definition: Definition): void {
    const ofKind = this.definitions.get(definition.itemType) ?? new Map();
    this.definitions.set(definition.itemType, ofKind.set(definition.itemId, definition));
  }

  private check(definition: Definition): void {
    const checked = checkDefinition(definition, this);
    this.checks.set(keyOf(definition.itemType, definition.itemId), checked);
    const missingPlugins = checked.missingConditionTypes.length + checked.missingActionTypes.length > 0;
    if (missingPlugins !== definition.metadata.missingPlugins) {
      this.put({ ...definition, metadata: { ...definition.metadata, missingPlugins } });
    }
  }

  private isActive({ itemType, itemId, metadata }: Definition): boolean {
    return metadata.enabled && this.problemsOf(itemType, itemId).length === 0;
  }

  private active<Kind extends DefinitionKind>(kind: Kind): (Checked & { definition: DefinitionOf[Kind] })[] {
    return this.list(kind).flatMap((definition) => {
      const checked = this.checks.get(keyOf(kind, definition.itemId));
      return checked && this.isActive(definition) ? [{ ...checked, definition }] : [];
    });
  }

  private classifierMeanings(): ClassifierMeaning[] {
    const segments = this.active("segment").flatMap(({ definition, conditions }) =>
      conditions.map((condition) => ({ kind: "segment" as const, id: definition.itemId, condition })),
    );
    const plans = this.active("scoring").map(({ definition, conditions }) => ({
      kind: "scoring" as const,
      id: definition.itemId,
      elements: conditions.map((condition, index) => ({ condition, value: definition.elements[index]?.value ?? 0 })),
    }));
    return [...segments, ...plans];
  }

  private reportCycles(): void {
    for (const cycle of this.classifiers.cycles) {
      const names = [...cycle, ...cycle.slice(0, 1)].map(({ kind, id }) => {
        const name = nameOf(this.get(kind, id) ?? { metadata: { id } });
        return name === id ? `"${id}"` : `"${name}" (${id})`;
      });
      const message = `Segments and scores cannot depend on themselves: ${names.join(" → ")}`;
      for (const { kind, id } of cycle) {
        this.checks
          .get(keyOf(kind, id))
          ?.problems.push({ path: [kind === "segment" ? "condition" : "elements"], message });
      }
    }
  }

  private writtenRules(): CompiledRule[] {
    return this.active("rule").flatMap(({ definition, conditions: [condition = ALWAYS], actions }) => {
      const isBuiltIn = builtInDefinition("rule", definition.itemId)?.metadata.enabled;
      return hasEventLeaf(condition) ? [{ ...compiledRule(definition, condition, actions), isBuiltIn }] : [];
    });
  }

  private generatedRules(): CompiledRule[] {
    const resolve: Resolve = (condition) => resolveCondition(condition, "rule", this.conditionTypes);
    // The few parts that a generated rule adds can take a condition past the limits on size.
    const generating = ({ problems }: Checked, generate: () => CompiledRule[]) => {
      try {
        return generate();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problems.push(...error.problems);
        return [];
      }
    };
    const goals = this.active("goal");
    const goalsOf = (id: string) =>
      goals.map(({ definition }) => definition).filter(({ campaignId }) => campaignId === id);
    return [
      ...goals.flatMap((goal) => generating(goal, () => goalRules(goal.definition, resolve))),
      ...this.active("campaign").flatMap((campaign) =>
        generating(campaign, () =>
          campaignRules(campaign.definition, goalsOf(campaign.definition.itemId), this.timeZone, resolve),
        ),
      ),
    ];
  }
}
