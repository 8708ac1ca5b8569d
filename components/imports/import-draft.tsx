"use client";

import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { hasStatus, problemAt, unwrap } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { useDebounced } from "@/components/ui/use-debounced";
import { type ImportKind, openQuestions, type ReadingOptions } from "@/lib/model/import";
import { ColumnsCard } from "./columns-card";
import type { Draft } from "./draft";
import { FileCard } from "./file-card";
import { HistoryCard } from "./history-card";
import { PeopleCard } from "./people-card";
import { PreviewPanel } from "./preview-panel";
import { type Choices, type ImportReport, importRoute, usePreview } from "./queries";
import { Questions } from "./questions";
import { StatusBadge } from "./status-badge";
import { IMPORTS_PAGE } from "./words";

export function ImportDraft({ report, choices }: { report: ImportReport; choices: Choices }) {
  const param = { id: report.id };
  const router = useRouter();
  const [{ survey, plan }, setState] = useState({ survey: report.survey, plan: report.plan });
  const questions = openQuestions(survey, plan);
  const settled = useDebounced(plan);

  const reread = useMutation({
    mutationFn: (json: { kind: ImportKind; reading?: ReadingOptions }) =>
      unwrap(importRoute.reading.$post({ param, json })),
    onSuccess: setState,
    meta: { showsError: true },
  });
  const start = useMutation({ mutationFn: () => unwrap(importRoute.start.$post({ param, json: plan })) });
  const discard = useMutation({
    mutationFn: () => unwrap(importRoute.$delete({ param })),
    onMutate: () => router.push("/imports"),
  });
  const isEditing = !reread.isPending && !start.isPending && !start.isSuccess && discard.isIdle;
  const preview = usePreview(report.id, survey, settled, isEditing && settled === plan && questions.length === 0);

  const draft: Draft = {
    survey,
    plan,
    choices,
    change: (changes) => setState({ survey, plan: { ...plan, ...changes } }),
    problemAt: (...path) => problemAt(preview.error, ...path),
  };
  const isBlocked = questions.length > 0 || survey.rows === 0 || hasStatus(preview.error, 400) || reread.isPending;
  const actions = (
    <>
      <Button onClick={() => discard.mutate()}>Discard</Button>
      <Button
        variant="primary"
        disabled={isBlocked}
        busy={start.isPending || start.isSuccess}
        onClick={() => start.mutate()}
      >
        Import
      </Button>
    </>
  );

  return (
    <Page
      title={report.fileName}
      parent={IMPORTS_PAGE}
      badge={<StatusBadge status="draft" />}
      actions={actions}
      panel={<PreviewPanel draft={draft} preview={preview} isWaiting={questions.length > 0} />}
    >
      <FileCard survey={survey} kind={plan.kind} onReread={reread.mutateAsync} />
      <Questions draft={draft} questions={questions} />
      <PeopleCard draft={draft} />
      {plan.kind === "events" && <HistoryCard draft={draft} />}
      <ColumnsCard draft={draft} />
    </Page>
  );
}
