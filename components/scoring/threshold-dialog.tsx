import { useMemo, useState } from "react";
import { NewNamedDialog } from "@/components/lists/new-named-dialog";
import { usePreview } from "@/components/segments/queries";
import { Field } from "@/components/ui/field";
import { plural } from "@/components/ui/format";
import { Input } from "@/components/ui/input";
import { condition as conditionOf } from "@/lib/conditions/wire";
import type { Scoring } from "@/lib/model/definitions";
import { nameOf } from "@/lib/model/item";

/** Half of the points that can be had. */
const middleOf = ({ elements }: Scoring) =>
  Math.ceil(elements.reduce((sum, { value }) => sum + Math.max(value, 0), 0) / 2);

function describeCount({ data, error }: ReturnType<typeof usePreview>): string {
  if (error) return `Not counted. ${error.message}`;
  if (!data?.counts) return "Counting…";
  const { rows, estimated } = data.counts;
  return `${estimated ? "About " : ""}${plural(rows[""] ?? 0, "person has", "people have")} that score now.`;
}

/** Makes a segment of the people whose saved score is at least some number. */
export function ThresholdDialog({ plan, onClose }: { plan: Scoring; onClose(): void }) {
  const [text, setText] = useState(String(middleOf(plan)));
  const condition = useMemo(
    () =>
      /^-?\d+$/.test(text)
        ? conditionOf("scoringCondition", {
            scoringPlanId: plan.itemId,
            comparisonOperator: "greaterThanOrEqualTo",
            scoreValue: Number(text),
          })
        : undefined,
    [plan.itemId, text],
  );
  const preview = usePreview(condition, undefined);
  return (
    <NewNamedDialog
      kind="segment"
      title="Make a segment"
      description="People will join and leave it as their score changes."
      confirmLabel="Save segment"
      suggestedName={`${nameOf(plan)}: ${text} or more`}
      fields={{ condition }}
      disabled={!condition}
      onClose={onClose}
    >
      <Field
        label="Score of at least"
        hint={describeCount(preview)}
        error={condition ? undefined : "Enter a whole number."}
      >
        <Input type="number" value={text} onChange={({ target }) => setText(target.value)} />
      </Field>
    </NewNamedDialog>
  );
}
