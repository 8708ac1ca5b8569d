"use client";

import { useParams } from "next/navigation";
import { ConditionBuilder, useFaultyRows } from "@/components/conditions/builder";
import { useVocabulary, useVocabularyQuery } from "@/components/conditions/use-vocabulary";
import { EditorFrame, Saved } from "@/components/definitions/editor-frame";
import { useEditor } from "@/components/definitions/use-editor";
import { plural } from "@/components/ui/format";
import { Notice, SkeletonRows } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import { describe } from "@/lib/conditions/describe";
import type { Properties } from "@/lib/model/json";
import type { Detail } from "@/lib/services/library/read";
import type { Preview } from "@/lib/services/segments/preview";
import { Insights } from "./insights/insights";
import { Members } from "./members";
import { PreviewPanel } from "./panel/preview-panel";
import { usePreview } from "./queries";
import { TemplateGallery } from "./template-gallery";
import { TEMPLATES, type Template } from "./templates";

const MAX_SUGGESTED_NAME = 80;

function warningsIn({ counts, emptiedBy }: Preview): Record<string, string> {
  if (emptiedBy) {
    const { key, removed } = emptiedBy;
    const left = `This removes the last ${removed === 1 ? "person" : plural(removed, "person", "people")} left by the rows above.`;
    return { [key]: counts?.rows[key] === 0 ? "No one matches this, so the segment is empty." : left };
  }
  const matchesEveryone = counts && !counts.estimated && counts.total > 1 && counts.rows[""] === counts.total;
  return matchesEveryone ? { "": "This matches every profile." } : {};
}

function SegmentEditor({ detail, start }: { detail?: Detail<"segment">; start?: Properties }) {
  const editor = useEditor("segment", detail, start);
  const { condition, metadata } = editor.draft;
  const id = detail?.definition.itemId;
  const vocabulary = useVocabulary();
  // A template is filled in with the names that the workspace uses, so it must wait for them.
  const offersTemplates = !useVocabularyQuery().isPending && !condition && !editor.readOnly;
  const preview = usePreview(condition, id);
  const faulty = useFaultyRows(condition, "segment");
  const current = preview.isStale ? undefined : preview.data;
  const counts = preview.data?.counts;
  const sentence = describe(condition, vocabulary);

  const startFrom = ({ name, conditionFor }: Template) =>
    editor.change({ condition: conditionFor(vocabulary), metadata: { ...metadata, name: metadata.name || name } });

  return (
    <EditorFrame
      editor={editor}
      isBlocked={faulty > 0 || (!condition && metadata.enabled)}
      suggestedName={sentence.length <= MAX_SUGGESTED_NAME ? sentence : ""}
      panel={<PreviewPanel editor={editor} preview={preview} faulty={faulty} />}
      tabs={
        detail && [
          { id: "members", label: "Members", content: <Members detail={detail} /> },
          { id: "insights", label: "Insights", content: <Insights id={detail.definition.itemId} /> },
        ]
      }
    >
      <ConditionBuilder
        place="segment"
        value={condition}
        onChange={(next) => editor.change({ condition: next })}
        segmentId={id}
        counts={condition ? { total: 0, rows: {}, ...counts, stale: preview.isStale } : undefined}
        problems={[...editor.problemsAt("condition"), ...(current?.problems ?? [])]}
        warnings={current && warningsIn(current)}
        readOnly={editor.readOnly}
      />
      {faulty > 0 && (
        <Notice tone="warning">
          {faulty === 1 ? "One marked row is" : `${faulty} marked rows are`} left out of the counts. Finish or delete{" "}
          {faulty === 1 ? "it" : "them"} to save.
        </Notice>
      )}
      {offersTemplates && <TemplateGallery onPick={startFrom} />}
    </EditorFrame>
  );
}

export function NewSegmentPage() {
  const [templateId] = useUrlState("template");
  const template = TEMPLATES.find(({ id }) => id === templateId);
  const { isPending } = useVocabularyQuery();
  const vocabulary = useVocabulary();
  if (template && isPending) return <SkeletonRows />;
  return (
    <SegmentEditor
      start={template && { metadata: { name: template.name }, condition: template.conditionFor(vocabulary) }}
    />
  );
}

export function SegmentPage() {
  const id = decodeURIComponent(useParams<{ id: string }>().id);
  return (
    <Saved kind="segment" id={id}>
      {(detail) => <SegmentEditor key={id} detail={detail} />}
    </Saved>
  );
}
