import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { ShieldCheck } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { useCursor } from "@/components/api/use-cursor";
import { Card } from "@/components/ui/card";
import { plural } from "@/components/ui/format";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Pager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { EventPerson } from "./event-trace";

type Row = InferResponseType<typeof api.events.refused.$get>["events"][number];

export const useRefusedEvents = (after?: string) =>
  useQuery({
    queryKey: ["events", "refused", after],
    queryFn: () => unwrap(api.events.refused.$get({ query: { after } })),
    placeholderData: keepPreviousData,
    refetchInterval: 10_000,
  });

const COLUMNS: Column<Row>[] = [
  {
    id: "type",
    header: "Event",
    className: "max-w-48 truncate font-medium",
    cell: (row) => row.eventType ?? "No type",
  },
  {
    id: "reason",
    header: "Reason",
    className: "w-3/5 min-w-64",
    cell: ({ reason, excerpt }) => (
      <details>
        <summary className="wrap-anywhere marker:text-faint">{reason}</summary>
        <pre className="wrap-anywhere my-1.5 whitespace-pre-wrap rounded-md bg-subtle p-2 text-xs">{excerpt}</pre>
      </details>
    ),
  },
  { id: "person", header: "Person", cell: ({ person }) => <EventPerson person={person} /> },
  {
    id: "time",
    header: "Time",
    align: "right",
    className: "whitespace-nowrap text-muted text-xs",
    cell: ({ at }) => <Time value={at} format="dateTime" />,
  },
];

export function RefusedEvents() {
  const { after, pager } = useCursor("refusedAfter");
  const empty = (
    <EmptyState icon={ShieldCheck} tone="green" title="No event has been refused">
      An event that is malformed, or that needs a key it did not have, is listed here with the reason.
    </EmptyState>
  );
  return (
    <Card flush>
      <Loaded query={useRefusedEvents(after)}>
        {({ events, total, next }) => (
          <>
            <Table
              label="Refused events"
              columns={COLUMNS}
              rows={events}
              rowKey={(row) => String(row.id)}
              empty={empty}
            />
            {total > 0 && <Pager summary={plural(total, "refused event")} {...pager(next)} />}
          </>
        )}
      </Loaded>
    </Card>
  );
}
