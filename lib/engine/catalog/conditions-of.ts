import type { Place } from "@/lib/conditions/condition-type";
import type { Condition } from "@/lib/model/condition";
import type { Definition } from "@/lib/model/definitions";
import type { Pointer } from "@/lib/model/errors";

export interface PlacedCondition {
  at: Pointer;
  place: Place;
  condition: Condition;
}

/** The conditions that a definition holds. */
export function conditionsOf(definition: Definition): PlacedCondition[] {
  const placed = (place: Place, at: Pointer, condition?: Condition | null) =>
    condition ? [{ at, place, condition }] : [];
  switch (definition.itemType) {
    case "segment":
      return placed("segment", ["condition"], definition.condition);
    case "scoring":
      return definition.elements.flatMap(({ condition }, index) =>
        placed("segment", ["elements", index, "condition"], condition),
      );
    case "rule":
      return placed("rule", ["condition"], definition.condition);
    case "goal":
      return [
        ...placed("rule", ["startEvent"], definition.startEvent),
        ...placed("rule", ["targetEvent"], definition.targetEvent),
      ];
    case "campaign":
      return placed("rule", ["entryCondition"], definition.entryCondition);
    default:
      return [];
  }
}
