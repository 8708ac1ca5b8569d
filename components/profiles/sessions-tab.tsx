import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { Monitor, Smartphone, Tablet } from "lucide-react";
import { byId, unwrap } from "@/components/api/client";
import { useCursor } from "@/components/api/use-cursor";
import { Card } from "@/components/ui/card";
import { formatDuration, formatNumber, plural } from "@/components/ui/format";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, NoValue, Pager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { deviceOf, referrerOf, sessionPlace } from "./describe-session";
import { type PersonDetail, profileApi } from "./queries";

type Session = InferResponseType<typeof profileApi.sessions.$get>["sessions"][number];

const DEVICE_ICONS = new Map([
  ["Phone", Smartphone],
  ["Tablet", Tablet],
]);

function Device({ session }: { session: Session }) {
  const Icon = DEVICE_ICONS.get(String(session.properties.deviceCategory)) ?? Monitor;
  if (!deviceOf(session)) return <NoValue />;
  return (
    <span className="flex items-center gap-2 whitespace-nowrap">
      <Icon className="text-muted" />
      {deviceOf(session)}
    </span>
  );
}

const COLUMNS: Column<Session>[] = [
  {
    id: "start",
    header: "Started",
    className: "whitespace-nowrap",
    cell: (session) => <Time value={session.timeStamp} format="dateTime" />,
  },
  {
    id: "length",
    header: "Length",
    className: "whitespace-nowrap",
    cell: (session) => formatDuration(session.duration),
  },
  { id: "pages", header: "Pages", align: "right", cell: (session) => formatNumber(session.size) },
  { id: "device", header: "Device", cell: (session) => <Device session={session} /> },
  { id: "place", header: "Place", cell: (session) => sessionPlace(session) || <NoValue /> },
  {
    id: "referrer",
    header: "Came from",
    className: "max-w-56 truncate",
    cell: (session) => referrerOf(session) || <NoValue />,
  },
  { id: "scope", header: "Scope", className: "text-muted", cell: (session) => session.scope },
];

export function SessionsTab({ person: { profile, figures } }: { person: PersonDetail }) {
  const { after, pager } = useCursor();
  const query = useQuery({
    queryKey: ["profile", profile.itemId, "sessions", after, figures.events],
    queryFn: () => unwrap(profileApi.sessions.$get({ ...byId(profile.itemId), query: { after } })),
    placeholderData: keepPreviousData,
  });
  const empty = (
    <EmptyState icon={Monitor} tone="violet" title="No sessions">
      Each visit to a tracked site is listed here, with its device and place.
    </EmptyState>
  );
  return (
    <Card flush>
      <Loaded query={query}>
        {({ sessions, next }) => (
          <>
            <Table
              label="Sessions"
              columns={COLUMNS}
              rows={sessions}
              rowKey={(session) => session.itemId}
              empty={empty}
            />
            {figures.sessions > 0 && <Pager summary={plural(figures.sessions, "session")} {...pager(next)} />}
          </>
        )}
      </Loaded>
    </Card>
  );
}
