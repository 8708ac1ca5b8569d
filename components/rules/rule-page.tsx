"use client";

import { Play } from "lucide-react";
import { useState } from "react";
import { EditorFrame, Saved } from "@/components/definitions/editor-frame";
import { useEditor } from "@/components/definitions/use-editor";
import { usePeriod } from "@/components/events/period";
import { Button } from "@/components/ui/button";
import { usePathId, useUrlState } from "@/components/ui/use-url-state";
import type { Properties } from "@/lib/model/json";
import type { Detail } from "@/lib/services/library/read";
import { Activity } from "./activity/activity";
import { Owner } from "./owner";
import { useRehearsal } from "./queries";
import { RuleFlow } from "./rule-flow";
import { StepPanel } from "./step-panel";
import { useSteps } from "./steps";
import { TEMPLATES } from "./templates";
import { RehearsalStrip } from "./trying/rehearsal-strip";

function RuleEditor({ detail, start }: { detail?: Detail<"rule">; start?: Properties }) {
  const editor = useEditor("rule", detail, start);
  const { draft } = editor;
  const steps = useSteps(editor);
  const [, setTab] = useUrlState("tab");
  const [isTrying, setTrying] = useState(false);
  const rehearsal = useRehearsal(draft, usePeriod().period, isTrying && steps.canRun);
  const turnsOn = draft.metadata.enabled && !detail?.definition.metadata.enabled;

  function tryOnPastEvents() {
    if (isTrying) rehearsal.refetch();
    setTrying(true);
    setTab("");
  }

  return (
    <EditorFrame
      flush
      editor={editor}
      tabLabel="Flow"
      saveLabel={turnsOn ? "Save and turn on" : undefined}
      isBlocked={!steps.canSave}
      actions={
        <Button icon={Play} disabled={!steps.canRun} onClick={tryOnPastEvents}>
          Try on past events
        </Button>
      }
      panel={<StepPanel editor={editor} steps={steps} />}
      tabs={detail && [{ id: "activity", label: "Activity", content: <Activity rule={detail.definition} /> }]}
    >
      <div className="-mt-1 px-3 pb-3 empty:hidden">{detail && <Owner rule={detail.definition} />}</div>
      <RuleFlow steps={steps} rehearsal={rehearsal} />
      <RehearsalStrip
        draft={draft}
        canRun={steps.canRun}
        rehearsal={isTrying ? rehearsal : undefined}
        onClose={() => setTrying(false)}
      />
    </EditorFrame>
  );
}

export function NewRulePage() {
  const [templateId] = useUrlState("template");
  const template = TEMPLATES.find(({ id }) => id === templateId);
  return <RuleEditor start={template && { ...template.fields, metadata: { name: template.name } }} />;
}

export function RulePage() {
  const id = usePathId();
  return (
    <Saved kind="rule" id={id}>
      {(detail) => <RuleEditor key={id} detail={detail} />}
    </Saved>
  );
}
