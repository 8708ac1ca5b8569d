import { Card } from "@/components/ui/card";
import { formatPercent } from "@/components/ui/format";
import { Select } from "@/components/ui/select";
import { type Column, Table } from "@/components/ui/table";
import { type ColumnPlan, type ColumnSurvey, columnName, dateOrder, decimalMark } from "@/lib/model/import";
import { Destination } from "./destination";
import { changeColumn, type Draft } from "./draft";
import { TYPE_OPTIONS } from "./words";

interface Row {
  column: number;
  found: ColumnSurvey;
  planned: ColumnPlan;
}

const ORDERS = dateOrder.options.map((value) => ({ value, label: value === "dmy" ? "day first" : "month first" }));
const MARKS = decimalMark.options.map((value) => ({ value, label: `decimal ${value}` }));

function Reading({ draft, row: { column, planned } }: { draft: Draft; row: Row }) {
  const { property, consent, type, dateOrder, decimal } = planned;
  if (consent) return <span className="text-muted text-xs">Yes grants it, unless it was withdrawn</span>;
  const isTime = column === draft.plan.timeColumn;
  if (property === null && !isTime) return null;
  const header = columnName(draft.survey, column);
  const change = (changes: Partial<ColumnPlan>) => changeColumn(draft, column, changes);
  return (
    <div className="flex flex-wrap items-center gap-1.5">
      {!isTime && (
        <Select
          variant="soft"
          aria-label={`Type of ${header}`}
          value={type}
          options={TYPE_OPTIONS}
          onChange={(type) => change({ type })}
        />
      )}
      {type === "date" && dateOrder && (
        <Select
          variant="soft"
          aria-label={`Date order of ${header}`}
          value={dateOrder}
          options={ORDERS}
          onChange={(dateOrder) => change({ dateOrder })}
        />
      )}
      {(type === "double" || type === "integer") && decimal && (
        <Select
          variant="soft"
          aria-label={`Decimal mark of ${header}`}
          value={decimal}
          options={MARKS}
          onChange={(decimal) => change({ decimal })}
        />
      )}
    </div>
  );
}

export function ColumnsCard({ draft }: { draft: Draft }) {
  const { survey, plan } = draft;
  const rows = survey.columns.flatMap((found, column) => {
    const planned = plan.columns[column];
    return planned ? { column, found, planned } : [];
  });
  const columns: Column<Row>[] = [
    {
      id: "column",
      header: "Column",
      className: "w-2/5 min-w-40 max-w-0",
      cell: ({ column, found }) => (
        <>
          <p className="truncate font-medium">{columnName(survey, column)}</p>
          <p className="truncate text-muted text-xs">{found.examples.join(" · ") || "Empty"}</p>
        </>
      ),
    },
    {
      id: "filled",
      header: "Filled",
      align: "right",
      className: "text-muted text-xs tabular-nums",
      cell: ({ found }) => survey.rows > 0 && formatPercent(found.filled / survey.rows),
    },
    {
      id: "destination",
      header: "Import as",
      cell: ({ column, found, planned }) => (
        <Destination key={`${plan.kind} ${found.header}`} draft={draft} column={column} planned={planned} />
      ),
    },
    { id: "type", header: "Type", cell: (row) => <Reading draft={draft} row={row} /> },
  ];
  return (
    <Card flush title="Columns">
      <Table label="Columns" columns={columns} rows={rows} rowKey={({ column }) => String(column)} />
    </Card>
  );
}
