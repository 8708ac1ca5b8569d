import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { Activity, Pause, Play } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { useCursor } from "@/components/api/use-cursor";
import { useNames } from "@/components/properties/use-names";
import { Badge, IconTile } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { useDates } from "@/components/ui/dates";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Pager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { Condition } from "@/lib/model/condition";
import { eventDetail, eventIcon } from "./describe-event";
import { EventPerson, openTrace } from "./event-trace";

type Row = InferResponseType<typeof api.events.search.$post>["events"][number];

function EventName({ event }: Row) {
  return (
    <button
      type="button"
      data-row-link
      className="flex items-center gap-2 whitespace-nowrap rounded-md font-medium"
      onClick={() => openTrace(event.itemId)}
    >
      <IconTile icon={eventIcon(event.eventType)} tone={event.eventType === "goal" ? "orange" : "violet"} />
      <span className="max-w-56 truncate">{useNames().eventType(event.eventType)}</span>
    </button>
  );
}

function EventDetail({ event }: Row) {
  const names = useNames();
  return event.eventType === "goal" ? names.definition("goal", String(event.target?.itemId)) : eventDetail(event);
}

const COLUMNS: Column<Row>[] = [
  { id: "event", header: "Event", cell: (row) => <EventName {...row} /> },
  {
    id: "detail",
    header: "Details",
    className: "w-2/5 min-w-40 max-w-0 truncate text-muted",
    cell: (row) => <EventDetail {...row} />,
  },
  { id: "person", header: "Person", cell: ({ person }) => <EventPerson person={person} /> },
  { id: "scope", header: "Scope", className: "max-w-40 truncate text-muted", cell: ({ event }) => event.scope },
  {
    id: "time",
    header: "Time",
    align: "right",
    className: "whitespace-nowrap text-muted text-xs",
    cell: ({ event }) => <Time value={event.timeStamp} format="dateTime" />,
  },
];

function NoEvents({ filtered }: { filtered: boolean }) {
  if (filtered)
    return (
      <EmptyState icon={Activity} tone="violet" title="No events match">
        Loosen the filter, or choose another scope.
      </EmptyState>
    );
  return (
    <EmptyState
      icon={Activity}
      tone="violet"
      title="No events yet"
      action={
        <ButtonLink variant="primary" href="/welcome/track">
          Track your site
        </ButtonLink>
      }
    >
      What people do on your site appears here as it happens: page views, forms, purchases.
    </EmptyState>
  );
}

export function EventStream({ filter }: { filter: { eventType?: string; scope?: string; condition?: Condition } }) {
  const { timeZone } = useDates();
  const { after, pager } = useCursor();
  const [paused, setPaused] = useState(false);
  const live = !paused && !after;
  const json = { ...filter, after };
  const query = useQuery({
    queryKey: ["events", "search", json],
    queryFn: ({ signal }) => unwrap(api.events.search.$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
    refetchInterval: live && LIVE_INTERVAL_MS,
    refetchOnWindowFocus: live,
  });
  const pause = (
    <Button size="sm" variant="soft" icon={paused ? Play : Pause} onClick={() => setPaused(!paused)}>
      {paused ? "Resume" : "Pause"}
    </Button>
  );
  return (
    <Card flush title="Latest events" note={live && <Badge tone="accent">Live</Badge>} actions={!after && pause}>
      <Loaded query={query}>
        {({ events, next }) => (
          <>
            <Table
              label="Events"
              columns={COLUMNS}
              rows={events}
              rowKey={({ event }) => `${event.profileId}/${event.itemId}`}
              empty={<NoEvents filtered={Object.values(filter).some(Boolean)} />}
            />
            {(events.length > 0 || after) && <Pager summary={`Times are in ${timeZone}`} {...pager(next)} />}
          </>
        )}
      </Loaded>
    </Card>
  );
}
