import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { Activity } from "lucide-react";
import { byId, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { useScopeOptions } from "@/components/scopes/scope-switcher";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { useDates } from "@/components/ui/dates";
import { Select } from "@/components/ui/select";
import { EmptyState, Loaded } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import { describeSession } from "../describe-session";
import { profileApi } from "../queries";
import { type Group, groupEntries } from "./group-entries";
import { TimelineRow } from "./timeline-row";

const KINDS = [
  { value: "", label: "All kinds" },
  { value: "event", label: "Events" },
  { value: "membership", label: "Joins and exits" },
  { value: "goal", label: "Goals" },
  { value: "consent", label: "Consents" },
  { value: "merge", label: "Merges" },
  { value: "rule", label: "Rules" },
];

function useTimeline(id: string, filter: { kind?: string; scope?: string }) {
  return useInfiniteQuery({
    queryKey: ["profile", id, "timeline", filter],
    queryFn: ({ pageParam }) =>
      unwrap(profileApi.timeline.$get({ ...byId(id), query: { ...filter, after: pageParam || undefined } })),
    initialPageParam: "",
    getNextPageParam: (page) => page.next,
    placeholderData: keepPreviousData,
    refetchInterval: LIVE_INTERVAL_MS,
  });
}

function TimelineGroup({ profileId, group: { day, session, rows } }: { profileId: string; group: Group }) {
  return (
    <div className="not-first:border-t">
      <h3 className="bg-canvas px-3.5 py-2.5 text-muted text-xs">
        {session ? `${day} · ${describeSession(session)}` : day}
      </h3>
      <ul>
        {rows.map((row) => (
          <TimelineRow key={row.at(-1)?.key} profileId={profileId} entries={row} />
        ))}
      </ul>
    </div>
  );
}

export function Timeline({ profileId }: { profileId: string }) {
  const dates = useDates();
  const [kind, setKind] = useUrlState("kind");
  const [scope, setScope] = useUrlState("scope");
  const scopes = useScopeOptions(scope);
  const query = useTimeline(profileId, { kind: kind || undefined, scope: scope || undefined });
  const filters = (
    <>
      <Select variant="soft" aria-label="Kind of entry" value={kind} onChange={setKind} options={KINDS} />
      {scopes.length > 1 && (
        <Select variant="soft" aria-label="Scope of the timeline" value={scope} onChange={setScope} options={scopes} />
      )}
    </>
  );
  return (
    <Card flush title="Timeline" note={!query.error && <Badge tone="accent">Live</Badge>} actions={filters}>
      <Loaded query={query}>
        {({ pages }) => {
          const groups = groupEntries(
            pages.flatMap((page) => page.entries),
            pages.flatMap((page) => page.sessions),
            dates.day,
          );
          if (groups.length > 0)
            return groups.map((group) => <TimelineGroup key={group.key} profileId={profileId} group={group} />);
          return (
            <EmptyState
              icon={Activity}
              tone="violet"
              title={kind || scope ? "Nothing of this kind" : "Nothing has happened yet"}
            >
              Visits, events, and joins and exits of segments appear here as they happen.
            </EmptyState>
          );
        }}
      </Loaded>
      {query.hasNextPage && (
        <div className="border-t p-2 text-center">
          <Button variant="link" size="sm" busy={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
            Show earlier
          </Button>
        </div>
      )}
    </Card>
  );
}
