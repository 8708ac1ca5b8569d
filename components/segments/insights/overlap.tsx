"use client";

import { useQuery } from "@tanstack/react-query";
import { Blend } from "lucide-react";
import Link from "next/link";
import { api, byId, unwrap } from "@/components/api/client";
import { Card } from "@/components/ui/card";
import { formatNumber, formatPercent } from "@/components/ui/format";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";

type Other = { id: string; name: string; shared: number; size: number };

const columnsFor = (size: number): Column<Other>[] => [
  {
    id: "name",
    header: "Segment",
    className: "w-full max-w-0 truncate",
    cell: ({ id, name }) => (
      <Link
        data-row-link
        href={`/segments/${encodeURIComponent(id)}?tab=insights`}
        prefetch={false}
        className="hover:text-accent"
      >
        {name}
      </Link>
    ),
  },
  {
    id: "shared",
    header: "In both",
    align: "right",
    cell: ({ shared }) => <span className="font-medium">{formatNumber(shared)}</span>,
  },
  {
    id: "ours",
    header: "Of this",
    align: "right",
    className: "text-muted",
    cell: ({ shared }) => formatPercent(shared / size),
  },
  {
    id: "theirs",
    header: "Of that",
    align: "right",
    className: "text-muted",
    cell: (other) => formatPercent(other.shared / other.size),
  },
];

export function Overlap({ id }: { id: string }) {
  const query = useQuery({
    queryKey: ["segments", id, "overlap"],
    queryFn: ({ signal }) => unwrap(api.segments[":id"].overlap.$get(byId(id), { init: { signal } })),
  });
  const empty = (
    <EmptyState icon={Blend} title="No overlap">
      No member is in another segment.
    </EmptyState>
  );
  return (
    <Card flush title="Overlap">
      <Loaded query={query}>
        {({ size, segments }) => (
          <Table
            label="Overlap"
            columns={columnsFor(size)}
            rows={segments}
            rowKey={(other) => other.id}
            empty={empty}
          />
        )}
      </Loaded>
    </Card>
  );
}
