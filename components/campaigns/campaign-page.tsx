"use client";

import { useFaultyRows } from "@/components/conditions/builder";
import { RehearsalPanel } from "@/components/conversions/rehearsal-panel";
import { Trigger } from "@/components/conversions/trigger";
import { EditorFrame, Saved } from "@/components/definitions/editor-frame";
import { useEditor } from "@/components/definitions/use-editor";
import { Button } from "@/components/ui/button";
import { useDates } from "@/components/ui/dates";
import { usePathId } from "@/components/ui/use-url-state";
import { eventProperty } from "@/lib/conditions/wire";
import type { Detail } from "@/lib/services/library/read";
import { GoalsCard } from "./goals-card";
import { CampaignReport } from "./report";
import { useSchedule } from "./schedule";
import { faultsIn, Terms } from "./terms";

const linkWith = (parameter: string) => eventProperty(["flattenedProperties", "URLParameters", parameter], "equals");

const USUAL_ENTRIES = {
  "A link with utm_campaign": linkWith("utm_campaign"),
  "A link with utm_source": linkWith("utm_source"),
  "A landing page": eventProperty("target.properties.pageInfo.pagePath", "equals"),
};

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
        hint="How visitors join. Their session must begin between the dates."
        lead="Is entered by an event that matches"
        verdict="No one can enter this campaign"
        needsEvent={false}
        value={draft.entryCondition}
        onChange={(entryCondition) => editor.change({ entryCondition })}
        problems={editor.problemsAt("entryCondition")}
        readOnly={editor.readOnly}
      />
      {!draft.entryCondition && !editor.readOnly && (
        <p className="flex flex-wrap items-center gap-2 text-muted text-xs">
          Or start from
          {Object.entries(USUAL_ENTRIES).map(([name, entryCondition]) => (
            <Button key={name} size="sm" onClick={() => editor.change({ entryCondition })}>
              {name}
            </Button>
          ))}
        </p>
      )}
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
