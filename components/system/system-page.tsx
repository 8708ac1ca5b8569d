"use client";

import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { Badge } from "@/components/ui/badge";
import { StatTile } from "@/components/ui/card";
import { formatBytes, formatDuration, formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { Loaded, Notice } from "@/components/ui/states";
import { Jobs, Queues } from "./background-work";
import { LargestTables, Processes } from "./machines";
import { type Status, troublesOf } from "./words";

function Figures({ processes, clock, database }: Status) {
  const lately = (figure: "events" | "requests") =>
    formatNumber(processes.reduce((sum, { lastMinute }) => sum + lastMinute[figure], 0));
  return (
    <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
      <StatTile label="Events tracked" value={lately("events")} note="in the last minute" />
      <StatTile label="Clock lag" value={formatDuration(clock.lagMs)} note="since time last moved people" />
      <StatTile label="Database" value={formatBytes(database.bytes)} note={`PostgreSQL ${database.version}`} />
      <StatTile
        label="Database connections"
        value={formatNumber(database.connections)}
        note={`of ${formatNumber(database.maxConnections)}`}
      />
    </div>
  );
}

function Verdict({ status }: { status: Status }) {
  return troublesOf(status).length > 0 ? (
    <Badge tone="warning">Needs attention</Badge>
  ) : (
    <Badge tone="green">All is well</Badge>
  );
}

export function SystemPage() {
  const query = useQuery({
    queryKey: ["system"],
    queryFn: () => unwrap(api.system.$get()),
    refetchInterval: LIVE_INTERVAL_MS,
  });
  return (
    <Page title="System" badge={query.isSuccess && <Verdict status={query.data} />}>
      <Loaded query={query}>
        {(status) => (
          <>
            {troublesOf(status).map((trouble) => (
              <Notice key={trouble} tone="warning">
                {trouble}
              </Notice>
            ))}
            <Figures {...status} />
            <div className="grid gap-3.5 lg:grid-cols-2">
              <Queues {...status} />
              <LargestTables {...status} />
            </div>
            <Jobs {...status} />
            <Processes {...status} />
            <p className="text-muted">
              Prometheus can read such figures at <code className="text-xs">/api/system/metrics</code>, with a viewer’s
              key.
            </p>
          </>
        )}
      </Loaded>
    </Page>
  );
}
