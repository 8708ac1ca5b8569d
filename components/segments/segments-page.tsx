"use client";

import { ChartPie, Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Sentence } from "@/components/conditions/sentence";
import { DefinitionList, useListing } from "@/components/definitions/list";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CountedAt } from "@/components/ui/counted";
import { formatNumber, formatPercent } from "@/components/ui/format";
import { Meter } from "@/components/ui/meter";
import { Page } from "@/components/ui/page";
import { EmptyState, Notice, Skeleton } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import type { Entry } from "@/lib/services/library/read";
import type { Day } from "@/lib/services/segments/insights";
import { Moves } from "./moves";
import { useSizes } from "./queries";
import { TemplateGallery } from "./template-gallery";

const NEW_SEGMENT = (
  <ButtonLink needs="definitions:write" href="/segments/new" variant="primary" icon={Plus}>
    New segment
  </ButtonLink>
);

function NoSegments() {
  const router = useRouter();
  return (
    <>
      <Card>
        <EmptyState icon={ChartPie} title="No segments yet" action={NEW_SEGMENT}>
          A segment is everyone who meets some conditions. People join and leave it by themselves as they change.
        </EmptyState>
      </Card>
      <TemplateGallery onPick={({ id }) => router.push(`/segments/new?template=${id}`)} />
    </>
  );
}

function figureColumns({ data, error }: ReturnType<typeof useSizes>): Column<Entry<"segment">>[] {
  const cell =
    (draw: (segment: { size: number; days: Day[] }, total: number) => ReactNode) =>
    ({ definition }: Entry<"segment">) => {
      const segment = data?.segments.find(({ id }) => id === definition.itemId);
      if (data && segment) return draw(segment, data.total);
      return error ? <span className="text-muted">Unknown</span> : <Skeleton className="h-4 w-12" />;
    };
  const share = cell(({ size }, total) => (
    <span className="flex items-center gap-2 text-muted text-xs">
      <Meter label="Share of all profiles" value={size} max={total} className="w-16" />
      {formatPercent(size / (total || 1))}
    </span>
  ));
  return [
    {
      id: "size",
      header: "People",
      align: "right",
      cell: cell(({ size }) => <span className="font-medium">{formatNumber(size)}</span>),
    },
    { id: "share", header: "Share", cell: share },
    {
      id: "moves",
      header: "Last 7 days",
      className: "whitespace-nowrap",
      cell: cell(({ days }) => <Moves days={days} />),
    },
  ];
}

export function SegmentsPage() {
  const listing = useListing("segment");
  const items = listing.query.data?.items ?? [];
  const ids = items.map(({ definition }) => definition.itemId);
  const sizes = useSizes(ids, 7, items.filter(({ rebuild }) => rebuild).length);
  return (
    <Page title="Segments" actions={!listing.isEmpty && NEW_SEGMENT}>
      {sizes.error && <Notice tone="warning">The members could not be counted. {sizes.error.message}</Notice>}
      <DefinitionList
        listing={listing}
        summary={({ condition }) => <Sentence condition={condition} />}
        columns={figureColumns(sizes)}
        empty={<NoSegments />}
      />
      <CountedAt counted={sizes.data?.counted} />
    </Page>
  );
}
