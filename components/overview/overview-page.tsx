"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { api, unwrap } from "@/components/api/client";
import { PeriodChart, PeriodSelect, usePeriod } from "@/components/events/period";
import { useScope } from "@/components/scopes/use-scope";
import { Card, StatTile } from "@/components/ui/card";
import { CountedAt, whileRecounting } from "@/components/ui/counted";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { Loaded, Skeleton } from "@/components/ui/states";
import { SampleNotice } from "@/components/welcome/sample-notice";
import { WaysIn } from "@/components/welcome/ways-in";
import { Rankings } from "./rankings";

type Overview = InferResponseType<typeof api.overview.$get>;

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

function TrendCard({
  title,
  name,
  counts,
  overview,
}: {
  title: string;
  name: string;
  counts: number[];
  overview: Overview;
}) {
  const { label } = usePeriod();
  return (
    <Card title={title}>
      {sum(counts) > 0 ? (
        <PeriodChart
          label={`${title} in the ${label}`}
          period={overview.period}
          starts={overview.starts}
          series={[{ name, counts }]}
        />
      ) : (
        <p className="grid h-45 place-items-center text-muted">None in the {label}</p>
      )}
    </Card>
  );
}

function Figures({ overview }: { overview: Overview }) {
  const { label } = usePeriod();
  const { people, activePeople, newPeople, sessions, events, period } = overview;
  const per = period === "24h" ? "per hour" : "per day";
  return (
    <>
      <SampleNotice />
      <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
        <StatTile
          label="People"
          value={formatNumber(people)}
          note={`${formatNumber(sum(newPeople))} new in the ${label}`}
        />
        <StatTile label="Active people" value={formatNumber(activePeople)} note={`in the ${label}`} />
        <StatTile label="Visits" value={formatNumber(sum(sessions))} note={`in the ${label}`} />
        <StatTile label="Events" value={formatNumber(sum(events))} note={`in the ${label}`} />
      </div>
      <div className="grid gap-3.5 lg:grid-cols-2">
        <TrendCard title={`Events ${per}`} name="Events" counts={events} overview={overview} />
        <TrendCard title={`New people ${per}`} name="New people" counts={newPeople} overview={overview} />
      </div>
      <Rankings overview={overview} />
      <CountedAt counted={overview.counted} />
    </>
  );
}

const SKELETON = (
  <>
    <Skeleton className="h-22.5 rounded-xl!" />
    <Skeleton className="h-59 rounded-xl!" />
  </>
);

export function OverviewPage() {
  const parameters = { scope: useScope(), period: usePeriod().period };
  const query = useQuery({
    queryKey: ["overview", parameters],
    queryFn: ({ signal }) => unwrap(api.overview.$get({ query: parameters }, { init: { signal } })),
    placeholderData: keepPreviousData,
    refetchInterval: whileRecounting(60_000),
  });
  return (
    <Page title="Overview" actions={query.data?.people !== 0 && <PeriodSelect />}>
      <Loaded query={query} skeleton={SKELETON}>
        {(overview) => (overview.people > 0 ? <Figures overview={overview} /> : <WaysIn />)}
      </Loaded>
    </Page>
  );
}
