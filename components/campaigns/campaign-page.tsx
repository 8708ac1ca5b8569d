"use client";

import { useFaultyRows } from "@/components/conditions/builder";
import { RehearsalPanel } from "@/components/conversions/rehearsal-panel";
import { Trigger } from "@/components/conversions/trigger";
import { EditorFrame, Saved } from "@/components/definitions/editor-frame";
import { useEditor } from "@/components/definitions/use-editor";
import { useDates } from "@/components/ui/dates";
import { usePathId } from "@/components/ui/use-url-state";
import type { Detail } from "@/lib/services/library/read";
import { GoalsCard } from "./goals-card";
import { CampaignReport } from "./report";
import { useSchedule } from "./schedule";
import { faultsIn, Terms } from "./terms";

function CampaignEditor({ detail }: { detail?: Detail<"campaign"> }) {
  const editor = useEditor("campaign", detail, { timezone: useDates().timeZone });
  const { draft } = editor;
  const schedule = useSchedule()(draft);
  const faults = faultsIn(draft, schedule);
  const isFaulty = useFaultyRows(draft.entryCondition, "rule") > 0;
  // One that was stored without an entry can still be renamed or switched off.
  const mayLackEntry = detail !== undefined && !detail.definition.entryCondition;
  const needs = [
    !draft.entryCondition && "Add an entry condition to try it",
    isFaulty && "Finish or delete the marked rows",
    faults.endDate && "Correct the dates to try it",
  ].find(Boolean);

  return (
    <EditorFrame
      editor={editor}
      isBlocked={isFaulty || Object.values(faults).some(Boolean) || (!draft.entryCondition && !mayLackEntry)}
      panel={<RehearsalPanel draft={draft} needs={needs || undefined} />}
      tabs={detail && [{ id: "report", label: "Report", content: <CampaignReport campaign={detail.definition} /> }]}
    >
      <Terms editor={editor} schedule={schedule} />
      <Trigger
        title="Entry"
        hint="How a session that begins between the dates joins, such as by viewing the landing page."
        lead="Enters when"
        verdict="No one can enter this campaign"
        needsEvent={false}
        value={draft.entryCondition}
        onChange={(entryCondition) => editor.change({ entryCondition })}
        problems={editor.problemsAt("entryCondition")}
        readOnly={editor.readOnly}
      />
      <GoalsCard editor={editor} />
    </EditorFrame>
  );
}

export const NewCampaignPage = () => <CampaignEditor />;

export function CampaignPage() {
  const id = usePathId();
  return (
    <Saved kind="campaign" id={id}>
      {(detail) => <CampaignEditor key={id} detail={detail} />}
    </Saved>
  );
}
