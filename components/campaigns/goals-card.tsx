import { Link2, Plus } from "lucide-react";
import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { ReferenceField } from "@/components/conversions/reference-field";
import { saveDefinition, useDefinition } from "@/components/definitions/queries";
import type { Editor } from "@/components/definitions/use-editor";
import { Button, ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Combobox } from "@/components/ui/combobox";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Loaded, Notice } from "@/components/ui/states";
import { definitionName } from "@/lib/conditions/vocabulary";
import { Picture } from "./picture";
import { useCampaignResults } from "./queries";

const PRIMARY_HINT = "The campaign's conversions are the sessions that enter it and reach this goal.";

function PrimaryHint({ goalId, campaignId }: { goalId: string; campaignId: string }) {
  const vocabulary = useVocabulary();
  const goal = useDefinition("goal", goalId).data?.definition;
  if (goal?.campaignId && goal.campaignId !== campaignId) {
    const other = definitionName(vocabulary, "campaign", goal.campaignId);
    return <span className="text-warning">This goal belongs to “{other}”, so a session must enter that too.</span>;
  }
  if (goal?.metadata.enabled === false) return <span className="text-warning">This goal is switched off.</span>;
  return PRIMARY_HINT;
}

function AddGoalDialog({ goalId, campaignId, onClose }: { goalId: string; campaignId: string; onClose(): void }) {
  const vocabulary = useVocabulary();
  const query = useDefinition("goal", goalId);
  const goal = query.data?.definition;
  return (
    <ConfirmDialog
      title={`Add “${definitionName(vocabulary, "goal", goalId)}” to this campaign?`}
      description="The goal is saved at once. From then on it counts only in sessions that have entered the campaign."
      confirmLabel="Add goal"
      disabled={!goal || goal.metadata.readOnly}
      onConfirm={() => goal && saveDefinition("goal", { ...goal, campaignId }, { expectedVersion: goal.version ?? 0 })}
      onClose={onClose}
    >
      <Loaded query={query}>
        {({ definition: { campaignId: former, metadata } }) => {
          if (metadata.readOnly) return <Notice tone="warning">It is read-only. Add a duplicate of it instead.</Notice>;
          return (
            former && <Notice tone="warning">It leaves “{definitionName(vocabulary, "campaign", former)}”.</Notice>
          );
        }}
      </Loaded>
    </ConfirmDialog>
  );
}

/** A campaign's goals. A goal names its campaign, so goals can only be added to one that is saved. */
export function GoalsCard({ editor }: { editor: Editor<"campaign"> }) {
  const { draft, detail, readOnly } = editor;
  const campaignId = detail?.definition.itemId ?? "";
  const results = useCampaignResults(campaignId);
  const [adding, setAdding] = useState<string>();
  const others = (useVocabulary().definitions.goal ?? [])
    .filter(({ id }) => !results.data?.goals.some((goal) => goal.id === id && goal.belongs))
    .map(({ id, name }) => ({ value: id, label: name }));

  const actions = detail ? (
    <>
      {others.length > 0 && (
        <Combobox
          label="Find a goal"
          options={others}
          onSelect={setAdding}
          trigger={
            <Button variant="link" size="sm" icon={Link2}>
              Existing goal
            </Button>
          }
        />
      )}
      <ButtonLink variant="link" size="sm" icon={Plus} href={`/goals/new?campaign=${encodeURIComponent(campaignId)}`}>
        New goal
      </ButtonLink>
    </>
  ) : (
    <span className="text-muted text-xs">Save the campaign to give it goals of its own</span>
  );
  return (
    <Card flush title="Goals" className="mt-1" actions={!readOnly && actions}>
      <Picture campaign={draft} results={results.data} />
      <fieldset disabled={readOnly} className="flex min-w-0 flex-col gap-2.5 border-t p-3.5">
        {results.error && <Notice tone="warning">The goals could not be counted. {results.error.message}</Notice>}
        <ReferenceField
          kind="goal"
          label="Primary goal"
          value={draft.primaryGoal}
          onChange={(primaryGoal) => editor.change({ primaryGoal })}
          hint={(goalId) => (goalId ? <PrimaryHint goalId={goalId} campaignId={campaignId} /> : PRIMARY_HINT)}
        />
      </fieldset>
      {adding && <AddGoalDialog goalId={adding} campaignId={campaignId} onClose={() => setAdding(undefined)} />}
    </Card>
  );
}
