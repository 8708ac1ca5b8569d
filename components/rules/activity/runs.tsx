import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { api, byId, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { EventPerson } from "@/components/events/event-trace";
import { useNames } from "@/components/properties/use-names";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/states";
import { type Column, Pager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { Checkbox } from "@/components/ui/toggles";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import type { Effect } from "@/lib/services/rules/effects";
import { Effects } from "../effects";

const route = api.rules[":id"].runs;
type Run = InferResponseType<typeof route.$get>["runs"][number];

const effectsOf = ({ changes, failures }: Run): Effect[] => [
  ...changes.map((change): Effect => ({ kind: "change", ...change })),
  ...failures.map((failure): Effect => ({ kind: "failure", ...failure })),
];

export function Runs({ ruleId }: { ruleId: string }) {
  const names = useNames();
  const [failed] = useUrlState("failed", "false");
  const [offset, setOffset] = useUrlState("runs", "0");
  const query = useQuery({
    queryKey: ["rules", ruleId, "runs", failed, offset],
    queryFn: () => unwrap(route.$get({ ...byId(ruleId), query: { failed, offset } })),
    placeholderData: keepPreviousData,
    refetchInterval: offset === "0" && LIVE_INTERVAL_MS,
  });
  const columns: Column<Run>[] = [
    { id: "person", header: "Person", cell: ({ person }) => <EventPerson person={person} /> },
    {
      id: "event",
      header: "Set off by",
      className: "whitespace-nowrap",
      cell: (run) => names.eventType(run.eventType),
    },
    {
      id: "changes",
      header: "Changes",
      className: "w-full min-w-56",
      cell: (run) => <Effects effects={effectsOf(run)} />,
    },
    {
      id: "at",
      header: "Time",
      className: "whitespace-nowrap text-muted",
      cell: ({ at }) => <Time value={at} format="dateTime" />,
    },
  ];
  const goTo = (page?: number) => (page === undefined ? undefined : () => setOffset(String(page)));
  const onlyFailures = (
    <Checkbox
      label="Only failures"
      checked={failed === "true"}
      onChange={(only) => setUrlParams({ failed: only ? "true" : "", runs: "" })}
    />
  );
  const empty = (
    <p className="py-6 text-center text-muted">{failed === "true" ? "No run has failed." : "No runs to show."}</p>
  );
  return (
    <Card flush title="Recent runs" actions={onlyFailures}>
      <Loaded query={query}>
        {({ runs, previous, next }) => (
          <>
            <Table label="Recent runs" columns={columns} rows={runs} rowKey={({ id }) => String(id)} empty={empty} />
            {(previous ?? next) !== undefined && (
              <Pager summary="The newest first" onPrevious={goTo(previous)} onNext={goTo(next)} />
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}
