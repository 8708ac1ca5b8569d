"use client";

import { useFaultyRows } from "@/components/conditions/builder";
import { ReferenceField } from "@/components/conversions/reference-field";
import { RehearsalPanel } from "@/components/conversions/rehearsal-panel";
import { Trigger } from "@/components/conversions/trigger";
import { EditorFrame, Saved } from "@/components/definitions/editor-frame";
import { useEditor } from "@/components/definitions/use-editor";
import { Card } from "@/components/ui/card";
import { usePathId, useUrlState } from "@/components/ui/use-url-state";
import type { Properties } from "@/lib/model/json";
import type { Detail } from "@/lib/services/library/read";
import { CampaignHint } from "./campaign-hint";
import { GoalReport } from "./report";

function GoalEditor({ detail, start }: { detail?: Detail<"goal">; start?: Properties }) {
  const editor = useEditor("goal", detail, start);
  const { draft, readOnly } = editor;
  const faulty = useFaultyRows(draft.startEvent, "rule") + useFaultyRows(draft.targetEvent, "rule");
  const unfinished = faulty > 0 ? "Finish or delete the marked rows" : undefined;
  const needs = draft.targetEvent ? unfinished : "Add a target to try it";
  // One that was stored without a target can still be renamed or switched off.
  const mayLackTarget = detail !== undefined && !detail.definition.targetEvent;

  return (
    <EditorFrame
      editor={editor}
      isBlocked={faulty > 0 || (!draft.targetEvent && !mayLackTarget)}
      panel={<RehearsalPanel draft={draft} needs={needs} />}
      tabs={detail && [{ id: "report", label: "Report", content: <GoalReport goal={detail.definition} /> }]}
    >
      <Trigger
        title="Start"
        hint="Optional. With a start, only sessions that come this far count towards the rate."
        lead="Starts with an event that matches"
        verdict="This goal can never start"
        value={draft.startEvent}
        onChange={(startEvent) => editor.change({ startEvent })}
        problems={editor.problemsAt("startEvent")}
        readOnly={readOnly}
      />
      <Trigger
        title="Target"
        hint={`What you want a visitor to do${draft.startEvent ? " later in that session" : ""}. It counts once in a session.`}
        lead="Is reached by an event that matches"
        verdict="This goal can never be reached"
        value={draft.targetEvent}
        onChange={(targetEvent) => editor.change({ targetEvent })}
        problems={editor.problemsAt("targetEvent")}
        readOnly={readOnly}
      />
      <Card className="mt-1">
        <fieldset disabled={readOnly} className="min-w-0">
          <ReferenceField
            kind="campaign"
            label="Campaign"
            value={draft.campaignId}
            onChange={(campaignId) => editor.change({ campaignId })}
            hint={(id) =>
              id ? <CampaignHint id={id} /> : "With a campaign, only sessions that have entered it count."
            }
          />
        </fieldset>
      </Card>
    </EditorFrame>
  );
}

export function NewGoalPage() {
  const [campaignId] = useUrlState("campaign");
  return <GoalEditor start={campaignId ? { campaignId } : undefined} />;
}

export function GoalPage() {
  const id = usePathId();
  return (
    <Saved kind="goal" id={id}>
      {(detail) => <GoalEditor key={id} detail={detail} />}
    </Saved>
  );
}
