"use client";

import { useMutation } from "@tanstack/react-query";
import { Activity, Users } from "lucide-react";
import { useRouter } from "next/navigation";
import { useRef, useState } from "react";
import { IconTile } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Progress } from "@/components/ui/meter";
import { Page } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import { type ImportKind, importKind } from "@/lib/model/import";
import { FileDrop } from "./file-drop";
import { uploadFile } from "./upload";
import { IMPORTS_PAGE, KIND_NAMES } from "./words";

const KINDS = [
  { kind: "profiles", icon: Users, tone: "blue", hint: "A row for each customer or contact" },
  { kind: "events", icon: Activity, tone: "violet", hint: "A row for each order, visit or other past event" },
] as const;

function KindChoice({ value, onChange }: { value: ImportKind; onChange(kind: ImportKind): void }) {
  return (
    <fieldset className="grid gap-3.5 sm:grid-cols-2">
      <legend className="mb-2.5 font-semibold text-label">What is in the file?</legend>
      {KINDS.map(({ kind, icon, tone, hint }) => (
        <label
          key={kind}
          className="flex cursor-pointer items-center gap-3 rounded-xl border bg-surface p-3.5 has-checked:border-accent"
        >
          <IconTile icon={icon} tone={tone} size="lg" />
          <span className="grow">
            <span className="block font-medium">{KIND_NAMES[kind]}</span>
            <span className="block text-muted text-xs">{hint}</span>
          </span>
          <input
            type="radio"
            name="kind"
            className="size-4 shrink-0 accent-accent"
            checked={kind === value}
            onChange={() => onChange(kind)}
          />
        </label>
      ))}
    </fieldset>
  );
}

export function NewImport() {
  const router = useRouter();
  const [kindInUrl, setKindInUrl] = useUrlState("kind", "profiles");
  const [kind, setKind] = useState(importKind.catch("profiles").parse(kindInUrl));
  const [listId] = useUrlState("list");
  const [sent, setSent] = useState(0);
  const stop = useRef<AbortController>(null);
  const upload = useMutation({
    mutationFn(file: File) {
      setSent(0);
      stop.current = new AbortController();
      return uploadFile(file, { kind, listId, signal: stop.current.signal, onProgress: setSent });
    },
    onSuccess: (id) => router.push(`/imports/${id}`),
    meta: { showsError: true },
  });
  const file = upload.isPending || upload.isSuccess ? upload.variables : undefined;

  function choose(chosen: ImportKind) {
    setKind(chosen);
    setKindInUrl(chosen);
  }

  return (
    <Page title="Import a file" parent={IMPORTS_PAGE}>
      <div className="mx-auto flex w-full max-w-3xl flex-col gap-3.5 md:pt-6">
        <KindChoice value={kind} onChange={choose} />
        {upload.error && upload.error.name !== "AbortError" && <Notice tone="danger">{upload.error.message}</Notice>}
        {file ? (
          <Card className="flex flex-col items-center gap-3.5 py-16">
            <p role="status" className="wrap-anywhere font-semibold">
              {sent < file.size ? `Uploading ${file.name}…` : `Reading every row of ${file.name}…`}
            </p>
            <Progress label="Uploaded" value={sent} max={file.size} className="w-64" />
            <Button onClick={() => stop.current?.abort()}>Cancel</Button>
          </Card>
        ) : (
          <FileDrop accept=".csv,.tsv,.tab,.txt,.xlsx,.xlsm,.jsonl,.ndjson,.json" onFile={upload.mutate}>
            CSV, TSV, Excel (xlsx) or JSON Lines, just as it was saved. You will see what was found, and what would
            change, before anything is imported.
          </FileDrop>
        )}
      </div>
    </Page>
  );
}
