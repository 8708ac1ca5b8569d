"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { CircleCheck, CircleSlash, Download, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useEffect, useState } from "react";
import { unwrap } from "@/components/api/client";
import { useCan } from "@/components/ui/access";
import { IconTile } from "@/components/ui/badge";
import { Button, ButtonLink, buttonClass } from "@/components/ui/button";
import { Card, StatTile } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { formatNumber, plural } from "@/components/ui/format";
import { MenuItem, MoreMenu } from "@/components/ui/menu";
import { Progress } from "@/components/ui/meter";
import { Page } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { isUnderWay } from "@/lib/model/import";
import { Notes } from "./file-card";
import { type ImportReport, importRoute } from "./queries";
import { StatusBadge } from "./status-badge";
import { IMPORTS_PAGE } from "./words";

const ERRORS_SHOWN = 20;

function Working({ report: { id, status, rows, rowsDone } }: { report: ImportReport }) {
  const cancel = useMutation({ mutationFn: () => unwrap(importRoute.cancel.$post({ param: { id } })) });
  return (
    <Card className="flex items-center gap-5">
      <div className="flex grow flex-col gap-2">
        <p className="font-semibold tabular-nums">
          {status === "running"
            ? `${formatNumber(rowsDone)} of ${plural(rows, "row")}`
            : "Updating segments and scores…"}
        </p>
        <Progress label="Rows done" value={rowsDone} max={rows} />
        <p className="text-muted text-xs">You can close this tab; the import goes on.</p>
      </div>
      {status === "running" && (
        <Button needs="profiles:write" busy={cancel.isPending} onClick={() => cancel.mutate()}>
          Cancel import
        </Button>
      )}
    </Card>
  );
}

function Ended({ report: { kind, status, imported, rows, rowsDone, error } }: { report: ImportReport }) {
  const client = useQueryClient();
  // Counts and pickers that were loaded before the import know nothing of its rows.
  useEffect(() => void client.invalidateQueries({ refetchType: "none" }), [client]);
  return (
    <Card className="flex flex-wrap items-center gap-3">
      {status === "done" ? (
        <IconTile icon={CircleCheck} tone="green" size="lg" />
      ) : (
        <IconTile icon={CircleSlash} tone="warning" size="lg" />
      )}
      <div role="status" className="grow basis-64">
        <p className="font-semibold">Imported {plural(imported, kind === "events" ? "event" : "row")}</p>
        <p className="wrap-anywhere text-muted">
          {status === "done"
            ? (error ?? "Segments and scores are up to date.")
            : `Stopped after ${formatNumber(rowsDone)} of ${plural(rows, "row")}. ${error ?? "Importing the same file again adds the rest and doubles nothing."}`}
        </p>
      </div>
      <ButtonLink href={kind === "events" ? "/events" : "/profiles"}>
        {kind === "events" ? "See the events" : "See the profiles"}
      </ButtonLink>
      <ButtonLink needs="definitions:write" href="/segments/new" variant="primary">
        Build a segment
      </ButtonLink>
    </Card>
  );
}

function Tiles({ report: { kind, imported, created, updated, unchanged, rejected } }: { report: ImportReport }) {
  const tiles =
    kind === "events"
      ? { "Events added": imported - unchanged, "New people": created, "Already here": unchanged }
      : { "New people": created, Updated: updated, "Already up to date": unchanged };
  return (
    <div className="grid grid-cols-2 gap-3.5 md:grid-cols-4">
      {Object.entries({ ...tiles, Rejected: rejected }).map(([label, count]) => (
        <StatTile key={label} label={label} value={formatNumber(count)} />
      ))}
    </div>
  );
}

function RejectedRows({ report: { id, errors, rejected } }: { report: ImportReport }) {
  const canExport = useCan("profiles:export");
  if (errors.length === 0)
    return <Notice>Rejected rows hold personal data and are kept for seven days. These are gone.</Notice>;
  const download = canExport && (
    <a download href={`/api/imports/${id}/rejected`} className={buttonClass({ size: "sm" })}>
      <Download />
      Download rejected rows
    </a>
  );
  const note = rejected > ERRORS_SHOWN && (
    <span className="text-muted text-xs">
      The first {ERRORS_SHOWN} of {formatNumber(rejected)}
    </span>
  );
  return (
    <Card flush title="Rejected rows" note={note} actions={download}>
      <Table
        label="Rejected rows"
        rows={errors.slice(0, ERRORS_SHOWN).map((error, index) => ({ ...error, index }))}
        rowKey={({ index }) => String(index)}
        columns={[
          {
            id: "line",
            header: "Line",
            align: "right",
            className: "w-0 tabular-nums",
            cell: ({ line }) => formatNumber(line),
          },
          { id: "reason", header: "Reason", className: "wrap-anywhere", cell: ({ message }) => message },
        ]}
      />
    </Card>
  );
}

export function ImportResult({ report }: { report: ImportReport }) {
  const { id, status, consentsNotRevived, deleted } = report;
  const router = useRouter();
  const [isRemoving, setRemoving] = useState(false);
  const menu = !isUnderWay(status) && (
    <MoreMenu needs="profiles:write" outlined label="More actions">
      <MenuItem danger icon={Trash2} onSelect={() => setRemoving(true)}>
        Remove from history
      </MenuItem>
    </MoreMenu>
  );
  const subtitle = (
    <>
      Uploaded by {report.author} <Time value={report.createdAt} />
    </>
  );
  return (
    <Page
      title={report.fileName}
      parent={IMPORTS_PAGE}
      badge={<StatusBadge status={status} />}
      subtitle={subtitle}
      actions={menu}
    >
      {isUnderWay(status) ? <Working report={report} /> : <Ended report={report} />}
      <Tiles report={report} />
      {consentsNotRevived > 0 && (
        <Notice>{plural(consentsNotRevived, "consent")} stayed withdrawn, although the file said yes.</Notice>
      )}
      {deleted > 0 && <Notice>{plural(deleted, "person was", "people were")} deleted, as the file asked.</Notice>}
      <Notes notes={report.notes} />
      {report.rejected > 0 && <RejectedRows report={report} />}
      {isRemoving && (
        <ConfirmDialog
          danger
          title="Remove this import from the history?"
          description="Its rejected rows go with it. The people and events it brought stay."
          confirmLabel="Remove"
          onConfirm={() => unwrap(importRoute.$delete({ param: { id } })).then(() => router.push("/imports"))}
          onClose={() => setRemoving(false)}
        />
      )}
    </Page>
  );
}
