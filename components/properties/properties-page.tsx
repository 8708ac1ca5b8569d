"use client";

import { Plus, TableProperties } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { matchesSearch } from "@/components/ui/command";
import { formatPercent } from "@/components/ui/format";
import { Meter } from "@/components/ui/meter";
import { Page } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, NoValue, Table } from "@/components/ui/table";
import { useTab } from "@/components/ui/tabs";
import { useUrlState } from "@/components/ui/use-url-state";
import type { Item } from "@/lib/conditions/vocabulary";
import { PropertyTypeDialog } from "./property-type-dialog";
import { type PropertyRow, usePropertyRows } from "./use-property-rows";

const TABS = [
  { id: "profile", label: "Of people" },
  { id: "session", label: "Of sessions" },
  { id: "event", label: "Of events" },
] as const;

const COLUMNS: (Column<PropertyRow> & { only?: Item[] })[] = [
  {
    id: "name",
    header: "Name",
    sortable: true,
    className: "w-1/3 min-w-56 max-w-0",
    cell: ({ name, href, declaredAs, item }) => (
      <span className="flex items-center gap-2">
        <Link data-row-link href={href} prefetch={false} className="truncate font-medium hover:text-accent">
          {name}
        </Link>
        {!declaredAs && item !== "event" && <Badge>Discovered</Badge>}
      </span>
    ),
  },
  { id: "type", header: "Type", className: "whitespace-nowrap", cell: ({ typeName }) => typeName },
  {
    id: "fill",
    header: "Filled in",
    sortable: true,
    only: ["profile", "session"],
    cell: ({ name, fill = 0 }) => (
      <span className="flex items-center gap-2 text-muted text-xs">
        <Meter label={`${name} is filled in`} value={fill} max={1} className="w-20" />
        {formatPercent(fill)}
      </span>
    ),
  },
  {
    id: "merge",
    header: "In a merge",
    only: ["profile"],
    className: "whitespace-nowrap text-muted",
    cell: ({ onMerge }) => onMerge,
  },
  {
    id: "uses",
    header: "Used by",
    sortable: true,
    className: "w-1/4 min-w-40 max-w-0 truncate",
    cell: ({ usedBy }) => usedBy.map(({ name }) => name).join(", ") || <NoValue />,
  },
];

function sorted(rows: PropertyRow[], sort: string): PropertyRow[] {
  const sign = sort.startsWith("-") ? -1 : 1;
  const byName = (a: PropertyRow, b: PropertyRow) => a.name.localeCompare(b.name, "en");
  if (sort.endsWith("name")) return rows.toSorted((a, b) => sign * byName(a, b));
  const figure = ({ fill = 0, usedBy }: PropertyRow) => (sort.endsWith("uses") ? usedBy.length : fill);
  return rows.toSorted((a, b) => sign * (figure(a) - figure(b)) || byName(a, b));
}

export function PropertiesPage() {
  const [item] = useTab(TABS);
  const [search, setSearch] = useUrlState("q");
  const [sort, setSort] = useUrlState("sort", "-fill");
  const [declaring, setDeclaring] = useState(false);
  const declare = item !== "event" && (
    <Button needs="definitions:write" variant="primary" icon={Plus} onClick={() => setDeclaring(true)}>
      New property
    </Button>
  );
  const empty = (
    <EmptyState icon={TableProperties} tone="blue" title="No properties found">
      Portrait discovers properties in the data as it arrives.
    </EmptyState>
  );
  return (
    <Page title="Properties" tabs={TABS} actions={declare}>
      <SearchBox label="Search properties" value={search} onChange={setSearch} />
      <Card flush>
        <Loaded query={usePropertyRows()}>
          {(rows) => (
            <Table
              label="Properties"
              columns={COLUMNS.filter(({ only }) => only?.includes(item) ?? true)}
              rows={sorted(
                rows.filter(
                  (row) =>
                    row.item === item && matchesSearch(`${row.name} ${row.path.replace(/^properties/, "")}`, search),
                ),
                sort,
              )}
              rowKey={({ path }) => path}
              sort={sort}
              onSort={setSort}
              empty={empty}
            />
          )}
        </Loaded>
      </Card>
      {declaring && <PropertyTypeDialog start={{ target: `${item}s` }} onClose={() => setDeclaring(false)} />}
    </Page>
  );
}
