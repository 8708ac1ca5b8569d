import { Card } from "@/components/ui/card";
import { formatBytes, formatDuration, formatNumber } from "@/components/ui/format";
import { Meter } from "@/components/ui/meter";
import { type Column, Table } from "@/components/ui/table";
import { inWords, type Status } from "./words";

type Process = Status["processes"][number];

const figure = (header: string, cell: (process: Process) => string): Column<Process> => ({
  id: header,
  header,
  cell,
  align: "right",
  className: "whitespace-nowrap",
});

const processColumns = (now: number): Column<Process>[] => [
  { id: "host", header: "Host", cell: ({ host }) => host, className: "whitespace-nowrap font-medium" },
  { id: "pid", header: "Process", cell: ({ pid }) => pid },
  { id: "version", header: "Version", cell: ({ version }) => version },
  figure("Up for", ({ startedAt }) => formatDuration(Math.max(0, now - startedAt))),
  figure("Memory", ({ memoryBytes }) => formatBytes(memoryBytes)),
  figure("Requests in the last minute", ({ lastMinute }) => formatNumber(lastMinute.requests)),
  figure("Writes waiting", ({ writesWaiting }) => formatNumber(writesWaiting)),
];

export function Processes({ processes, now }: Status) {
  return (
    <Card title="Processes" flush>
      <Table label="Processes" columns={processColumns(now)} rows={processes} rowKey={({ id }) => id} />
    </Card>
  );
}

export function LargestTables({ database }: Status) {
  return (
    <Card title="Largest tables">
      <ul className="flex flex-col gap-3.5 pt-1">
        {database.tables.map(({ name, bytes }) => (
          <li key={name} className="flex items-center gap-3">
            <span className="grow truncate">{inWords(name)}</span>
            <Meter
              label={`${inWords(name)}, as a share of the database`}
              value={bytes}
              max={database.bytes}
              className="w-1/3"
            />
            <span className="w-18 shrink-0 text-right tabular-nums">{formatBytes(bytes)}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
