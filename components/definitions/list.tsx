"use client";

import { useMutation } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useScope } from "@/components/scopes/use-scope";
import { useCan } from "@/components/ui/access";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { SearchBox } from "@/components/ui/search-box";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, OffsetPager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { Checkbox, Switch } from "@/components/ui/toggles";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import { capitalize } from "@/lib/conditions/vocabulary";
import type { Definition, DefinitionKind, DefinitionOf } from "@/lib/model/definitions";
import { nameOf } from "@/lib/model/item";
import type { Entry } from "@/lib/services/library/read";
import { DefinitionActions } from "./actions";
import { definitionHref, KINDS } from "./kinds";
import { switchDefinition, useDefinitions } from "./queries";
import { StatusBadges } from "./status";

const PAGE_SIZE = 50;

/** The page of a kind's definitions that the URL and the scope switcher ask for. */
export function useListing<Kind extends DefinitionKind>(kind: Kind) {
  const [search] = useUrlState("search");
  const [sort] = useUrlState("sort", "name");
  const [hidden] = useUrlState("hidden");
  const [offset] = useUrlState("offset");
  const request = {
    search,
    sort,
    hidden: hidden !== "",
    offset: Number(offset) || 0,
    limit: PAGE_SIZE,
    scope: useScope(),
  };
  const query = useDefinitions(kind, request);
  const isEmpty = query.data?.total === 0 && query.data.hidden === 0 && !search && !query.isPlaceholderData;
  return { kind, request, query, isEmpty };
}

function OnOff({ definition, disabled }: { definition: Definition; disabled: boolean }) {
  const { itemType: kind, itemId: id, metadata } = definition;
  const canWrite = useCan("definitions:write");
  const change = useMutation({ mutationFn: (enabled: boolean) => switchDefinition({ kind, id }, enabled) });
  return (
    <Switch
      hideLabel
      label={`${nameOf(definition)} is on`}
      checked={change.isPending ? change.variables : metadata.enabled}
      disabled={disabled || !canWrite}
      onChange={change.mutate}
    />
  );
}

function NameCell({ entry, summary }: { entry: Entry; summary: ReactNode }) {
  const { definition } = entry;
  const href = definitionHref({ kind: definition.itemType, id: definition.itemId });
  return (
    <div className="py-1">
      <div className="flex items-center gap-2 font-medium">
        {href ? (
          <Link data-row-link href={href} prefetch={false} className="truncate rounded-sm hover:text-accent">
            {nameOf(definition)}
          </Link>
        ) : (
          <span className="truncate">{nameOf(definition)}</span>
        )}
        <StatusBadges entry={entry} />
        {[...new Set(definition.metadata.tags)].slice(0, 3).map((tag) => (
          <Badge key={tag}>{tag}</Badge>
        ))}
      </div>
      <div className="mt-0.5 truncate text-muted text-xs">{summary}</div>
    </div>
  );
}

interface DefinitionListProps<Kind extends DefinitionKind> {
  listing: ReturnType<typeof useListing<Kind>>;
  /** The line under the name; by default the description. */
  summary?(definition: DefinitionOf[Kind]): ReactNode;
  /** The kind's own figures. */
  columns?: Column<Entry<Kind>>[];
  /** By default, all that are not read-only. */
  canSwitch?(definition: DefinitionOf[Kind]): boolean;
  /** Shown when there are none at all. */
  empty: ReactNode;
}

export function DefinitionList<Kind extends DefinitionKind>(props: DefinitionListProps<Kind>) {
  const { listing, summary = ({ metadata }) => metadata.description, columns = [], empty } = props;
  const { canSwitch = ({ metadata }) => !metadata.readOnly } = props;
  const { kind, request, query } = listing;
  const { many } = KINDS[kind];
  const filter = (changes: Record<string, string>) => setUrlParams({ offset: "", ...changes });
  if (listing.isEmpty) return empty;

  const allColumns: Column<Entry<Kind>>[] = [
    {
      id: "name",
      header: "Name",
      sortable: true,
      className: "w-full min-w-56 max-w-0",
      cell: (entry) => <NameCell entry={entry} summary={summary(entry.definition)} />,
    },
    ...columns,
    {
      id: "changed",
      header: "Changed",
      sortable: true,
      className: "whitespace-nowrap text-muted",
      cell: ({ savedAt }) => savedAt && <Time value={savedAt} />,
    },
    {
      id: "enabled",
      header: "On",
      cell: ({ definition }) => <OnOff definition={definition} disabled={!canSwitch(definition)} />,
    },
    {
      id: "actions",
      header: <span className="sr-only">Actions</span>,
      className: "pl-0",
      cell: ({ definition }) => <DefinitionActions definition={definition} />,
    },
  ];
  return (
    <>
      <div className="flex flex-wrap items-center gap-4">
        <SearchBox label={`Search ${many}`} value={request.search} onChange={(search) => filter({ search })} />
        {Boolean(query.data?.hidden) && (
          <Checkbox
            label={`Show ${query.data?.hidden} hidden`}
            checked={request.hidden}
            onChange={(shown) => filter({ hidden: shown ? "shown" : "" })}
          />
        )}
      </div>
      <Card flush>
        <Loaded query={query}>
          {({ items, total }) => (
            <>
              <Table
                label={capitalize(many)}
                columns={allColumns}
                rows={items}
                rowKey={({ definition }) => definition.itemId}
                sort={request.sort}
                onSort={(sort) => filter({ sort })}
                empty={<EmptyState icon={SearchX} title={`No ${many} found`} />}
              />
              <OffsetPager
                offset={request.offset}
                limit={PAGE_SIZE}
                total={total}
                onChange={(offset) => setUrlParams({ offset: offset ? String(offset) : "" })}
              />
            </>
          )}
        </Loaded>
      </Card>
    </>
  );
}
