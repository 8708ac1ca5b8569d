"use client";

import { type ReactNode, useMemo } from "react";
import { Card } from "@/components/ui/card";
import { Loaded, SkeletonRows } from "@/components/ui/states";
import type { Place } from "@/lib/conditions/condition-type";
import { outlineOf, wireOf } from "@/lib/conditions/edit/outline";
import { problemsOf } from "@/lib/conditions/edit/review";
import { warningsOf } from "@/lib/conditions/edit/warnings";
import type { Vocabulary } from "@/lib/conditions/vocabulary";
import type { Condition } from "@/lib/model/condition";
import type { Problem } from "@/lib/model/errors";
import { Dragging } from "./dragging";
import { EditingContext, type RowCounts, useNewEditing } from "./editing";
import { GroupBox } from "./entries";
import { useVocabularyQuery } from "./use-vocabulary";

export interface ConditionBuilderProps {
  /** In wire form. It changes only when the user edits it, and is undefined once the last row is deleted. */
  value: Condition | null | undefined;
  onChange(value: Condition | undefined): void;
  /** Settles what is offered and what is valid. */
  place: Place;
  /** The words before "all of these". */
  lead?: ReactNode;
  /** Offers the properties of this event type, not those of all events. */
  eventType?: string;
  /** The segment being edited, which is not offered to itself. */
  segmentId?: string;
  counts?: RowCounts;
  /** What the server refused, with paths that start at the condition. The builder finds most problems by itself. */
  problems?: readonly Problem[];
  /** Further warnings, by the key of a row's address. */
  warnings?: Record<string, string>;
  readOnly?: boolean;
}

function leadAt(place: Place): string {
  if (place === "rule" || place === "personalization") return "When";
  if (place === "segment" || place === "search:profile") return "People who match";
  return place.includes("ession") ? "Sessions that match" : "Events that match";
}

function Builder({ vocabulary, ...props }: ConditionBuilderProps & { vocabulary: Vocabulary }) {
  const { value, onChange, place, eventType, lead = leadAt(place), counts, readOnly, segmentId } = props;
  const context = { vocabulary, place, eventType };
  const outline = useMemo(() => outlineOf(value), [value]);
  const editing = useNewEditing({
    outline,
    onChange(next) {
      const hasLostItsLastRow = next.children.length === 0 && outline.children.length > 0;
      onChange(hasLostItsLastRow ? undefined : wireOf(next));
    },
    context,
    counts,
    problems: problemsOf(value, place, vocabulary, props.problems),
    warnings: new Map([...Object.entries(props.warnings ?? {}), ...warningsOf(value, context)]),
    readOnly,
    segmentId,
  });
  return (
    <EditingContext value={editing}>
      <fieldset disabled={readOnly} className="min-w-0">
        <Dragging>
          <GroupBox group={outline} address={[]} lead={lead} />
        </Dragging>
      </fieldset>
    </EditingContext>
  );
}

/** The one editor of conditions, wherever they stand. */
export function ConditionBuilder(props: ConditionBuilderProps) {
  const skeleton = (
    <Card flush>
      <SkeletonRows />
    </Card>
  );
  return (
    <Loaded query={useVocabularyQuery()} skeleton={skeleton}>
      {(vocabulary) => <Builder {...props} vocabulary={vocabulary} />}
    </Loaded>
  );
}

/** How many rows are unfinished or wrong. Until the vocabulary has come, none is taken to be. */
export function useFaultyRows(condition: unknown, place: Place): number {
  const { data } = useVocabularyQuery();
  return useMemo(() => (data ? problemsOf(condition, place, data).size : 0), [condition, place, data]);
}
