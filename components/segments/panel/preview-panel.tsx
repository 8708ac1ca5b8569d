"use client";

import { useState } from "react";
import type { Editor } from "@/components/definitions/use-editor";
import type { LivePreview } from "../queries";
import { type Checked, CheckPerson } from "./check-person";
import { Count } from "./count";
import { IfYouSave } from "./if-you-save";
import { SomeOfThem } from "./some-of-them";

interface PreviewPanelProps {
  editor: Editor<"segment">;
  preview: LivePreview;
  /** How many rows are left out. */
  faulty: number;
}

export function PreviewPanel({ editor, preview, faulty }: PreviewPanelProps) {
  const [checked, setChecked] = useState<Checked>();
  const matches = preview.data?.counts?.rows[""];
  return (
    <>
      <Count preview={preview} faulty={faulty} />
      {(editor.isDirty || !editor.detail) && <IfYouSave editor={editor} preview={preview} onCheck={setChecked} />}
      <CheckPerson condition={preview.draft.condition} checked={checked} onCheck={setChecked} />
      {Boolean(matches) && <SomeOfThem preview={preview} onCheck={setChecked} />}
    </>
  );
}
