"use client";

import { useMutation } from "@tanstack/react-query";
import { CircleCheck, Download } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { Button, buttonClass } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { plural } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Notice } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import type { previewBundle } from "@/lib/services/imports/bundle";
import { BundleChanges } from "./bundle-changes";
import { FileDrop } from "./file-drop";
import { IMPORTS_PAGE } from "./words";

async function previewFile(file: File) {
  const json = await file
    .text()
    .then(JSON.parse)
    .catch(() => Promise.reject(new Error(`${file.name} is not a JSON file.`)));
  const answer: unknown = await unwrap(api.imports.definitions.preview.$post({ json }));
  // The typed client loses the kinds of definition on their way through JSON.
  return { fileName: file.name, json, ...(answer as Awaited<ReturnType<typeof previewBundle>>) };
}
type BundlePreview = Awaited<ReturnType<typeof previewFile>>;

function Review({ preview, onDone }: { preview: BundlePreview; onDone(): void }) {
  const { fileName, json, changes, unchanged, rebuilt } = preview;
  const apply = useMutation({
    mutationFn: () => unwrap(api.imports.definitions.$post({ json })),
    onSuccess(applied) {
      toast.success(`Saved ${plural(applied.changes.length, "definition")}`);
      onDone();
    },
  });
  const problems = changes.filter(({ problem }) => problem).length;
  const actions = (
    <>
      <Button size="sm" onClick={onDone}>
        Cancel
      </Button>
      {changes.length > 0 && (
        <Button
          needs="definitions:write"
          size="sm"
          variant="primary"
          disabled={problems > 0}
          busy={apply.isPending}
          onClick={() => apply.mutate()}
        >
          Apply {plural(changes.length, "change")}
        </Button>
      )}
    </>
  );
  return (
    <>
      {problems > 0 && (
        <Notice tone="danger">{plural(problems, "definition")} cannot be saved, so nothing can be applied.</Notice>
      )}
      {problems === 0 && rebuilt.length > 0 && (
        <Notice>These will be worked out again, without running rules: {rebuilt.join(", ")}.</Notice>
      )}
      <Card
        flush
        title={fileName}
        note={<span className="text-muted text-xs">{unchanged} already the same</span>}
        actions={actions}
      >
        {changes.length > 0 ? (
          <BundleChanges changes={changes} />
        ) : (
          <EmptyState icon={CircleCheck} tone="green" title="Nothing would change">
            Every definition in this bundle is already here as it is.
          </EmptyState>
        )}
      </Card>
    </>
  );
}

export function BundlePage() {
  const preview = useMutation({ mutationFn: previewFile, meta: { showsError: true } });
  const save = (
    <a download href="/api/exports/definitions" className={buttonClass()}>
      <Download />
      Export all definitions
    </a>
  );
  return (
    <Page title="Definitions" parent={IMPORTS_PAGE} actions={save}>
      <div className="mx-auto flex w-full max-w-3xl flex-col gap-3.5 md:pt-6">
        {preview.error && <Notice tone="danger">{preview.error.message}</Notice>}
        {preview.data ? (
          <Review preview={preview.data} onDone={preview.reset} />
        ) : (
          <FileDrop accept=".json" onFile={preview.mutate}>
            A bundle of segments, rules, goals, campaigns, scores, lists and properties, exported from any Portrait. You
            will see each change before it is applied. Nothing is deleted.
          </FileDrop>
        )}
      </div>
    </Page>
  );
}
