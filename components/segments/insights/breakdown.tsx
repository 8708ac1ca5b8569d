"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ChartBar, ChevronDown } from "lucide-react";
import { api, byId, unwrap } from "@/components/api/client";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Combobox } from "@/components/ui/combobox";
import { formatPercent } from "@/components/ui/format";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { useUrlState } from "@/components/ui/use-url-state";
import { domainOf } from "@/lib/conditions/describe/operand";
import { fillHint } from "@/lib/conditions/describe/property";
import type { PropertyInfo } from "@/lib/conditions/vocabulary";

interface Group {
  value: string | null;
  members: number;
  everyone: number;
}

/** Below this share of everyone, a ratio is mostly chance. */
const LEAST_SHARE_FOR_A_RATIO = 0.005;

function columnsFor(property: PropertyInfo, groups: Group[]): Column<Group>[] {
  const most = Math.max(...groups.flatMap(({ members, everyone }) => [members, everyone]));
  const nameOf = (value: string) =>
    (property.type === "boolean" && { true: "Yes", false: "No" }[value]) || value || "Empty";
  const bars = ({ members, everyone }: Group) => (
    <span aria-hidden className="flex min-w-24 flex-col gap-0.5">
      <span className="h-2 rounded-r-sm bg-chart" style={{ width: `${(100 * members) / most}%` }} />
      <span className="h-1 rounded-r-sm bg-faint" style={{ width: `${(100 * everyone) / most}%` }} />
    </span>
  );
  return [
    {
      id: "value",
      header: property.name,
      className: "max-w-48 truncate",
      cell: ({ value }) => (value === null ? <span className="text-muted">No value</span> : nameOf(value)),
    },
    { id: "bars", header: <span className="sr-only">Chart</span>, className: "w-2/5", cell: bars },
    {
      id: "members",
      header: "Members",
      align: "right",
      cell: ({ members }) => <span className="font-medium">{formatPercent(members)}</span>,
    },
    {
      id: "everyone",
      header: "Everyone",
      align: "right",
      className: "text-muted",
      cell: ({ everyone }) => formatPercent(everyone),
    },
    {
      id: "ratio",
      header: "Ratio",
      align: "right",
      className: "text-muted",
      cell: ({ members, everyone }) => everyone >= LEAST_SHARE_FOR_A_RATIO && `${(members / everyone).toFixed(1)}×`,
    },
  ];
}

function Groups({ id, property }: { id: string; property: PropertyInfo }) {
  const wanted = { path: property.path, type: domainOf(property.type) };
  const query = useQuery({
    queryKey: ["segments", id, "breakdown", wanted],
    queryFn: ({ signal }) =>
      unwrap(api.segments[":id"].breakdown.$get({ ...byId(id), query: wanted }, { init: { signal } })),
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={query}>
      {({ groups, estimated }) => (
        <>
          <Table
            label="Breakdown"
            columns={columnsFor(property, groups)}
            rows={groups}
            rowKey={({ value }) => JSON.stringify(value)}
          />
          {estimated && <p className="border-t px-3.5 py-2 text-muted text-xs">Estimated from a sample.</p>}
        </>
      )}
    </Loaded>
  );
}

/** Nearly everyone has their own, so there are no groups to see. */
const PERSONAL = /name$|mail|phone|address|id$/i;

/** The members' values of a property beside the whole audience's. */
export function Breakdown({ id }: { id: string }) {
  const properties = useVocabulary().properties.profile.filter(
    ({ fill, type }) => fill && type !== "entries" && type !== "place",
  );
  const [path, setPath] = useUrlState("by");
  const property =
    properties.find((one) => one.path === path) ??
    properties.find(({ name, fill = 0 }) => !PERSONAL.test(name) && fill > 0.2) ??
    properties[0];
  const trigger = (
    <Button variant="soft" size="sm" aria-label={`Break down by ${property?.name}`}>
      {property?.name} <ChevronDown />
    </Button>
  );
  const options = properties.map((one) => ({ value: one.path, label: one.name, hint: fillHint(one) }));
  return (
    <Card
      flush
      title="Breakdown"
      actions={
        property && (
          <Combobox
            label="Find a property"
            trigger={trigger}
            options={options}
            value={property.path}
            onSelect={setPath}
          />
        )
      }
    >
      {property ? (
        <Groups id={id} property={property} />
      ) : (
        <EmptyState icon={ChartBar} title="Profiles have no properties yet" />
      )}
    </Card>
  );
}
