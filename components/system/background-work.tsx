import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { formatDuration, formatNumber } from "@/components/ui/format";
import { type Column, Table } from "@/components/ui/table";
import { jobName, QUEUE_NAMES, type Status } from "./words";

type Queue = Status["queues"][number];
type Job = Status["jobs"][number];

function QueueLag({ waiting, isLate, lagMs }: Queue) {
  if (waiting === 0) return <span className="text-muted">None</span>;
  return <Badge tone={isLate ? "warning" : "neutral"}>{formatDuration(lagMs)}</Badge>;
}

const QUEUE_COLUMNS: Column<Queue>[] = [
  { id: "queue", header: "Work", cell: ({ queue }) => QUEUE_NAMES[queue], className: "font-medium" },
  { id: "waiting", header: "To do", align: "right", cell: ({ waiting }) => formatNumber(waiting) },
  { id: "failing", header: "Failing", align: "right", cell: ({ failing }) => formatNumber(failing) },
  { id: "lag", header: "Lag", align: "right", cell: (queue) => <QueueLag {...queue} /> },
];

export function Queues({ queues }: Status) {
  return (
    <Card title="Waiting work" flush>
      <Table label="Waiting work" columns={QUEUE_COLUMNS} rows={queues} rowKey={({ queue }) => queue} />
    </Card>
  );
}

/** Shorter runs would only make the badge flicker. */
const NOTICEABLE_MS = 1000;

function JobState({ job: { runningSince, lastRun }, now }: { job: Job; now: number }) {
  const runningMs = now - (runningSince ?? now);
  if (lastRun?.error) return <Badge tone="danger">Failed</Badge>;
  if (runningMs >= NOTICEABLE_MS) return <Badge tone="accent">Running for {formatDuration(runningMs)}</Badge>;
  return lastRun ? <Badge tone="green">OK</Badge> : <Badge>Not run yet</Badge>;
}

const ago = (milliseconds: number) => (milliseconds < 1000 ? "Just now" : `${formatDuration(milliseconds)} ago`);
const took = (milliseconds: number) =>
  milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : formatDuration(milliseconds);

const jobColumns = (now: number): Column<Job>[] => [
  { id: "name", header: "Job", cell: ({ name }) => jobName(name), className: "min-w-44 font-medium" },
  { id: "state", header: "State", cell: (job) => <JobState job={job} now={now} />, className: "w-1/5" },
  {
    id: "every",
    header: "Runs at least every",
    cell: ({ everyMs }) => formatDuration(everyMs),
    className: "w-1/6 whitespace-nowrap",
  },
  {
    id: "last",
    header: "Last run",
    cell: ({ lastRun }) => lastRun && ago(now - lastRun.endedAt),
    className: "w-1/6 whitespace-nowrap",
  },
  {
    id: "took",
    header: "Took",
    align: "right",
    cell: ({ lastRun }) => lastRun && took(lastRun.tookMs),
    className: "w-1/10 whitespace-nowrap",
  },
];

export function Jobs({ jobs, now }: Status) {
  return (
    <Card title="Jobs" flush>
      <Table label="Jobs" columns={jobColumns(now)} rows={jobs} rowKey={({ name }) => name} />
    </Card>
  );
}
