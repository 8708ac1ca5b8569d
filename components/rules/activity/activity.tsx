import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, byId, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { PeriodChart, PeriodSelect, usePeriod } from "@/components/events/period";
import { Card } from "@/components/ui/card";
import { formatNumber, plural } from "@/components/ui/format";
import { Loaded, Skeleton } from "@/components/ui/states";
import type { Rule } from "@/lib/model/definitions";
import { Deliveries } from "./deliveries";
import { Runs } from "./runs";

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

function RunsOverTime({ ruleId }: { ruleId: string }) {
  const { period, label } = usePeriod();
  const query = useQuery({
    queryKey: ["rules", ruleId, "activity", period],
    queryFn: () => unwrap(api.rules[":id"].activity.$get({ ...byId(ruleId), query: { period } })),
    placeholderData: keepPreviousData,
    refetchInterval: LIVE_INTERVAL_MS,
  });
  const { data } = query;
  const note = data && (
    <span className="text-muted text-xs">
      {plural(sum(data.runs), "run")}, {formatNumber(sum(data.failures))} with a failure
    </span>
  );
  return (
    <Card title="Runs over time" note={note} actions={<PeriodSelect variant="soft" />}>
      <Loaded query={query} skeleton={<Skeleton className="h-45" />}>
        {({ period, starts, runs, failures }) =>
          sum(runs) === 0 ? (
            <p className="py-4 text-center text-muted">It has not run in the {label}.</p>
          ) : (
            <PeriodChart
              label={`Runs in the ${label}`}
              period={period}
              starts={starts}
              series={[
                { name: "Runs", counts: runs.map((count, index) => count - (failures[index] ?? 0)) },
                ...(sum(failures) > 0 ? [{ name: "With a failure", counts: failures }] : []),
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

export function Activity({ rule: { itemId, actions } }: { rule: Rule }) {
  const sends = actions.some(({ type }) => type === "sendMailAction" || type === "webhookAction");
  return (
    <>
      <RunsOverTime ruleId={itemId} />
      <Deliveries ruleId={itemId} isExpected={sends} />
      <Runs ruleId={itemId} />
    </>
  );
}
