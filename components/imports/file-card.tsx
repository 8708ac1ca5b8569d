"use client";

import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { plural } from "@/components/ui/format";
import { Input } from "@/components/ui/input";
import { type Option, Select } from "@/components/ui/select";
import { Notice } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import { messageOf } from "@/lib/model/errors";
import { type FileLayout, type FileSurvey, type ImportKind, importKind, type ReadingOptions } from "@/lib/model/import";
import { Sentence } from "./sentence";
import { KIND_NAMES, SEPARATOR_NAMES } from "./words";

const ENCODINGS: Record<string, string> = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16",
  "windows-1252": "Western European (windows-1252)",
  "windows-1250": "Central European (windows-1250)",
  "windows-1251": "Cyrillic (windows-1251)",
  "windows-1253": "Greek (windows-1253)",
  "windows-1254": "Turkish (windows-1254)",
  "windows-1255": "Hebrew (windows-1255)",
  "windows-1256": "Arabic (windows-1256)",
  "windows-1257": "Baltic (windows-1257)",
  "windows-874": "Thai (windows-874)",
  gb18030: "Simplified Chinese (GB18030)",
  big5: "Traditional Chinese (Big5)",
  shift_jis: "Japanese (Shift JIS)",
  "euc-kr": "Korean (EUC-KR)",
  macintosh: "Old Mac (Mac Roman)",
  cp850: "DOS (cp850)",
};
const FORMATS = { csv: "Text", xlsx: "Excel workbook", jsonl: "JSON Lines" };

function describe({ format, separator, encoding, sheet }: FileLayout): string {
  const kind = separator ? `Separated by ${SEPARATOR_NAMES[separator] ?? `“${separator}”`}` : FORMATS[format];
  return [kind, sheet && `sheet “${sheet}”`, encoding && (ENCODINGS[encoding] ?? encoding)].filter(Boolean).join(" · ");
}

/** Named options, after one for detecting it and with the current value among them. */
const optionsOf = (names: Record<string, string>, current = ""): Option[] =>
  Object.entries({ "": "Detect", ...(current && { [current]: current }), ...names }).map(([value, label]) => ({
    value,
    label,
  }));

interface ReadingDialogProps {
  layout: FileLayout;
  onConfirm(reading: ReadingOptions): unknown;
  onClose(): void;
}

function ReadingDialog({ layout, onConfirm, onClose }: ReadingDialogProps) {
  const [encoding, setEncoding] = useState(layout.encoding ?? "");
  const [separator, setSeparator] = useState(layout.separator ?? "");
  const [sheet, setSheet] = useState(layout.sheet ?? "");
  const [headerLine, setHeaderLine] = useState("");
  const reading = {
    encoding: encoding || undefined,
    separator: separator || undefined,
    sheet: sheet || undefined,
    headerLine: headerLine === "" ? undefined : Number(headerLine),
  };
  return (
    <ConfirmDialog
      title="How to read the file"
      description="Reading it again starts the choices for its columns afresh."
      confirmLabel="Read again"
      onConfirm={() => onConfirm(reading)}
      onClose={onClose}
    >
      {layout.sheets ? (
        <Field label="Sheet">
          <Select value={sheet} onChange={setSheet} options={layout.sheets.map((value) => ({ value, label: value }))} />
        </Field>
      ) : (
        <Field label="Encoding" hint="Try another if accented or non-Latin letters look wrong.">
          <Select value={encoding} onChange={setEncoding} options={optionsOf(ENCODINGS, layout.encoding)} />
        </Field>
      )}
      {layout.format === "csv" && (
        <Field label="Columns are separated by">
          <Select value={separator} onChange={setSeparator} options={optionsOf(SEPARATOR_NAMES, layout.separator)} />
        </Field>
      )}
      {layout.format !== "jsonl" && (
        <Field label="Line with the column names" hint={`Now ${layout.headerLine}. Enter 0 if the file has none.`}>
          <Input
            type="number"
            min={0}
            max={100}
            placeholder="Detect"
            value={headerLine}
            onChange={({ target }) => setHeaderLine(target.value)}
          />
        </Field>
      )}
    </ConfirmDialog>
  );
}

export const Notes = ({ notes }: { notes: string[] }) =>
  notes.length > 0 && (
    <Notice>
      <ul aria-label="Notes on the file" className="flex flex-col gap-0.5">
        {[...new Set(notes)].map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
    </Notice>
  );

interface FileCardProps {
  survey: FileSurvey;
  kind: ImportKind;
  onReread(changes: { kind: ImportKind; reading?: ReadingOptions }): Promise<unknown>;
}

export function FileCard({ survey, kind, onReread }: FileCardProps) {
  const [isChanging, setChanging] = useState(false);
  return (
    <>
      <Card flush>
        <Sentence>
          <span>
            <strong className="font-semibold tabular-nums">{plural(survey.rows, "row")}</strong> and{" "}
            {plural(survey.columns.length, "column")} of
          </span>
          <Select
            variant="soft"
            aria-label="What the file holds"
            value={kind}
            options={importKind.options.map((value) => ({ value, label: KIND_NAMES[value].toLowerCase() }))}
            onChange={(chosen) => onReread({ kind: chosen }).catch((error) => toast.error(messageOf(error)))}
          />
          <span className="ml-auto text-muted text-xs">{describe(survey.layout)}</span>
          <Button variant="link" size="sm" aria-label="Change how the file is read" onClick={() => setChanging(true)}>
            Change
          </Button>
        </Sentence>
      </Card>
      <Notes notes={survey.rows === 0 ? ["The file has column names but no rows."] : survey.notes} />
      {isChanging && (
        <ReadingDialog
          layout={survey.layout}
          onConfirm={(reading) => onReread({ kind, reading })}
          onClose={() => setChanging(false)}
        />
      )}
    </>
  );
}
