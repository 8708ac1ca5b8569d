import { RotateCw, Store } from "lucide-react";
import { Badge } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { formatNumber } from "@/components/ui/format";
import { Progress } from "@/components/ui/meter";
import { Notice, Skeleton } from "@/components/ui/states";
import type { SampleStatus } from "@/lib/services/sample/sample";
import { useLoadSample, useRemoveSample, useSample } from "./use-sample";
import { WayIn } from "./way-in";

export function SampleProgress({ sample: { status, stored, customers } }: { sample: SampleStatus }) {
  const isLoading = status === "loading";
  return (
    <div className="flex min-w-0 grow flex-col gap-1.5">
      <p className="text-muted text-xs tabular-nums">
        {isLoading
          ? `${formatNumber(stored)} of ${formatNumber(customers)} customers have arrived`
          : "Removing the sample shop"}
      </p>
      <Progress
        label={isLoading ? "Loading the sample shop" : "Removing the sample shop"}
        value={isLoading ? stored : customers - stored}
        max={customers}
      />
    </div>
  );
}

function SampleActions({ sample }: { sample: SampleStatus }) {
  const [load, remove] = [useLoadSample(), useRemoveSample()];
  const removal = (label: string) => (
    <Button variant="ghost" needs="definitions:write" busy={remove.isPending} onClick={() => remove.mutate()}>
      {label}
    </Button>
  );
  switch (sample.status) {
    case "absent":
      return (
        <Button variant="primary" needs="definitions:write" busy={load.isPending} onClick={() => load.mutate()}>
          Load the sample shop
        </Button>
      );
    case "loading":
      return (
        <>
          <SampleProgress sample={sample} />
          {removal("Cancel")}
        </>
      );
    case "ready":
      return (
        <>
          <ButtonLink variant="primary" needs="profiles:write" href="/welcome/shop">
            Visit the shop
          </ButtonLink>
          {removal("Remove the sample")}
        </>
      );
    case "removing":
      return <SampleProgress sample={sample} />;
  }
}

export function SampleCard() {
  const { data, error, refetch } = useSample();
  return (
    <WayIn
      icon={Store}
      tone="accent"
      title="Explore a sample shop"
      badge={<span role="status">{data?.status === "ready" && <Badge tone="green">Loaded</Badge>}</span>}
      text="Invented customers with four months of visits and orders, and the segments, rules, goals and scores that a shop would have. One click removes it all."
    >
      {data && <SampleActions sample={data} />}
      {!data && !error && <Skeleton className="h-8.5 w-40" />}
      {error && (
        <>
          <Notice tone="danger">{error.message}</Notice>
          <Button icon={RotateCw} onClick={() => refetch()}>
            Try again
          </Button>
        </>
      )}
    </WayIn>
  );
}
