"use client";

import { useQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { Button, type ButtonProps } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { plural } from "@/components/ui/format";
import { Select } from "@/components/ui/select";
import { Loaded } from "@/components/ui/states";
import { Checkbox } from "@/components/ui/toggles";
import type { ExportRequest, ExportSelection } from "@/lib/model/export";
import type { ImportKind } from "@/lib/model/import";

const FORMATS = [
  { value: "csv", label: "CSV, for spreadsheets and mail tools" },
  { value: "jsonl", label: "JSON Lines, for programs" },
] as const;

/** Posts a form, so that the browser saves the file as it arrives, however large it is. */
function startDownload(kind: ImportKind, request: ExportRequest): void {
  const form = Object.assign(document.createElement("form"), {
    method: "post",
    action: `/api/exports/${kind}`,
    hidden: true,
  });
  form.append(Object.assign(document.createElement("input"), { name: "request", value: JSON.stringify(request) }));
  document.body.append(form);
  form.submit();
  form.remove();
}

interface ExportProps extends ExportSelection {
  kind?: ImportKind;
}

export function ExportDialog({ kind = "profiles", onClose, ...selection }: ExportProps & { onClose(): void }) {
  const [format, setFormat] = useState<ExportRequest["format"]>("csv");
  const [leftOut, setLeftOut] = useState<ReadonlySet<string>>(new Set(["systemProperties"]));
  const offer = useQuery({
    queryKey: ["export-columns", kind, selection],
    queryFn: ({ signal }) => unwrap(api.exports.columns.$post({ json: { kind, ...selection } }, { init: { signal } })),
  });
  const paths = offer.data?.columns.map(({ path }) => path) ?? [];
  const chosen = paths.filter((path) => !leftOut.has(path));
  const isAll = chosen.length === paths.length;

  function toggle(path: string, checked: boolean) {
    setLeftOut(new Set(checked ? [...leftOut].filter((other) => other !== path) : [...leftOut, path]));
  }

  function save() {
    startDownload(kind, { ...selection, format, columns: isAll && format === "jsonl" ? undefined : chosen });
    onClose();
  }

  const total = offer.data?.total;
  const counted = (count: number) => (kind === "events" ? plural(count, "event") : plural(count, "person", "people"));
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" icon={Download} disabled={!total} onClick={save}>
        Download
      </Button>
    </>
  );
  return (
    <Dialog
      size="lg"
      title={total === undefined ? "Export" : `Export ${counted(total)}`}
      description="The file can be imported again as it is. Ids are always included."
      footer={footer}
      onClose={onClose}
    >
      <Field label="Format">
        <Select<ExportRequest["format"]> value={format} options={FORMATS} onChange={setFormat} />
      </Field>
      <Loaded query={offer}>
        {({ columns }) => (
          <fieldset aria-label="Columns" className="flex min-w-0 flex-col gap-2.5">
            <div className="border-b pb-2.5 font-medium">
              <Checkbox
                label="All columns"
                checked={isAll || (chosen.length > 0 && "indeterminate")}
                onChange={(checked) => setLeftOut(new Set(checked ? [] : paths))}
              />
            </div>
            <div className="wrap-anywhere grid gap-x-4 gap-y-2 sm:grid-cols-2">
              {columns.map(({ path, name }) => (
                <Checkbox
                  key={path}
                  label={name}
                  checked={!leftOut.has(path)}
                  onChange={(checked) => toggle(path, checked)}
                />
              ))}
            </div>
          </fieldset>
        )}
      </Loaded>
    </Dialog>
  );
}

/** `<ExportButton segment="vip" />`, `<ExportButton kind="events" condition={filter} />`. */
export function ExportButton({ size, variant, ...selection }: ExportProps & Pick<ButtonProps, "size" | "variant">) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button needs="profiles:export" icon={Download} size={size} variant={variant} onClick={() => setOpen(true)}>
        Export
      </Button>
      {isOpen && <ExportDialog {...selection} onClose={() => setOpen(false)} />}
    </>
  );
}
