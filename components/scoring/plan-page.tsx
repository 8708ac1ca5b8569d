"use client";

import { ChartPie } from "lucide-react";
import { useState } from "react";
import { useVocabularyQuery } from "@/components/conditions/use-vocabulary";
import { EditorFrame, Saved } from "@/components/definitions/editor-frame";
import { useEditor } from "@/components/definitions/use-editor";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/states";
import { usePathId } from "@/components/ui/use-url-state";
import { problemsOf } from "@/lib/conditions/edit/review";
import type { Detail } from "@/lib/services/library/read";
import { Elements } from "./elements";
import { faultInPoints } from "./points";
import { PreviewPanel } from "./preview-panel";
import { ThresholdDialog } from "./threshold-dialog";
import { TopProfiles } from "./top-profiles";

function PlanEditor({ detail }: { detail?: Detail<"scoring"> }) {
  const editor = useEditor("scoring", detail);
  const { elements } = editor.draft;
  const [isSegmenting, setSegmenting] = useState(false);
  const vocabulary = useVocabularyQuery().data;
  const isFaulty = elements.some(
    ({ condition, value }) =>
      faultInPoints(value) || (vocabulary && problemsOf(condition, "segment", vocabulary).size > 0),
  );
  const makeSegment = (
    <Button needs="definitions:write" icon={ChartPie} onClick={() => setSegmenting(true)}>
      Make a segment
    </Button>
  );
  return (
    <>
      <EditorFrame
        editor={editor}
        isBlocked={isFaulty || (!detail && elements.length === 0)}
        saveLabel="Save plan"
        actions={detail && makeSegment}
        panel={<PreviewPanel editor={editor} />}
        tabs={detail && [{ id: "top", label: "Top profiles", content: <TopProfiles plan={detail.definition} /> }]}
      >
        <p className="text-muted">A person's score is the sum of the elements that they match now. Each counts once.</p>
        <Elements editor={editor} />
        {isFaulty && (
          <Notice tone="warning">What is marked is left out of the scores. Finish or delete it to save.</Notice>
        )}
      </EditorFrame>
      {detail && isSegmenting && <ThresholdDialog plan={detail.definition} onClose={() => setSegmenting(false)} />}
    </>
  );
}

export const NewPlanPage = () => <PlanEditor />;

export function PlanPage() {
  const id = usePathId();
  return (
    <Saved kind="scoring" id={id}>
      {(detail) => <PlanEditor key={id} detail={detail} />}
    </Saved>
  );
}
