"use client";

import { Activity, Package, Upload, Users } from "lucide-react";
import Link from "next/link";
import { IconTile } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatNumber } from "@/components/ui/format";
import { Progress } from "@/components/ui/meter";
import { Page } from "@/components/ui/page";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, OffsetPager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { useUrlState } from "@/components/ui/use-url-state";
import { HISTORY_PAGE, type ImportSummary, useImports } from "./queries";
import { StatusBadge } from "./status-badge";
import { KIND_NAMES } from "./words";

const countColumn = (id: "imported" | "created" | "rejected", header: string): Column<ImportSummary> => ({
  id,
  header,
  align: "right",
  className: "tabular-nums",
  cell: (row) => row.status !== "draft" && formatNumber(row[id]),
});

const COLUMNS: Column<ImportSummary>[] = [
  {
    id: "file",
    header: "File",
    cell: ({ id, kind, fileName }) => (
      <Link data-row-link href={`/imports/${id}`} className="flex items-center gap-2.5 font-medium hover:text-accent">
        {kind === "events" ? <IconTile icon={Activity} tone="violet" /> : <IconTile icon={Users} tone="blue" />}
        <span className="max-w-80 truncate">{fileName}</span>
      </Link>
    ),
  },
  { id: "kind", header: "Holds", className: "whitespace-nowrap", cell: ({ kind }) => KIND_NAMES[kind] },
  {
    id: "status",
    header: "Status",
    cell: ({ status, rows, rowsDone }) => (
      <span className="flex items-center gap-2.5">
        <StatusBadge status={status} />
        {status === "running" && <Progress label="Rows done" value={rowsDone} max={rows} className="w-16" />}
      </span>
    ),
  },
  countColumn("imported", "Rows imported"),
  countColumn("created", "New people"),
  countColumn("rejected", "Rejected"),
  { id: "author", header: "By", cell: ({ author }) => author },
  {
    id: "time",
    header: "Uploaded",
    className: "whitespace-nowrap",
    cell: ({ createdAt }) => <Time value={createdAt} />,
  },
];

export function ImportHistory() {
  const [offsetInUrl, setOffset] = useUrlState("offset", "0");
  const offset = Math.max(0, Number.parseInt(offsetInUrl, 10) || 0);
  const imports = useImports(offset);
  const start = (
    <ButtonLink needs="profiles:write" href="/imports/new" variant="primary" icon={Upload}>
      Import a file
    </ButtonLink>
  );
  const actions = (
    <>
      <ButtonLink href="/imports/definitions" icon={Package}>
        Definitions
      </ButtonLink>
      {imports.data?.total !== 0 && start}
    </>
  );
  const empty = (
    <EmptyState icon={Upload} title="Nothing imported yet" action={start}>
      Bring in customers or their past orders from a spreadsheet, or from another tool's export.
    </EmptyState>
  );
  return (
    <Page title="Imports" actions={actions}>
      <Card flush>
        <Loaded query={imports}>
          {({ list, total }) => (
            <>
              <Table label="Imports" columns={COLUMNS} rows={list} rowKey={({ id }) => id} empty={empty} />
              <OffsetPager
                offset={offset}
                limit={HISTORY_PAGE}
                total={total}
                onChange={(next) => setOffset(String(next))}
              />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
