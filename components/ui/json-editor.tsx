"use client";

import { lazy, Suspense } from "react";
import type { CodeProps } from "./json-code";
import { SkeletonRows } from "./states";

const JsonCode = lazy(() => import("./json-code"));

/** JSON as text; without `onChange` it is read-only. CodeMirror loads when the first one is shown. */
export function JsonEditor(props: CodeProps) {
  return (
    <div className="overflow-clip rounded-lg border bg-surface text-xs outline-accent -outline-offset-1 has-focus-visible:outline-2">
      <Suspense fallback={<SkeletonRows />}>
        <JsonCode {...props} />
      </Suspense>
    </div>
  );
}

export function JsonViewer({ label, value }: { label: string; value: unknown }) {
  return <JsonEditor label={label} value={JSON.stringify(value, null, 2)} />;
}
