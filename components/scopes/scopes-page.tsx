"use client";

import type { InferResponseType } from "hono/client";
import { Globe, Plus } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import type { api } from "@/components/api/client";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, NoValue, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { ScopeDialog } from "./scope-dialog";
import { useScopes } from "./scope-switcher";

type Row = InferResponseType<typeof api.scopes.$get>[number];

const COLUMNS: Column<Row>[] = [
  {
    id: "name",
    header: "Name",
    className: "w-1/2 min-w-56 max-w-0",
    cell: ({ id, name, description, isDeclared }) => (
      <>
        <span className="flex items-center gap-2">
          <Link
            data-row-link
            href={`/scopes/${encodeURIComponent(id)}`}
            prefetch={false}
            className="truncate font-medium hover:text-accent"
          >
            {name}
          </Link>
          {!isDeclared && <Badge>Discovered</Badge>}
        </span>
        <span className="block truncate text-muted text-xs">{description}</span>
      </>
    ),
  },
  { id: "id", header: "Id", className: "max-w-56 truncate", cell: ({ id }) => <code className="text-xs">{id}</code> },
  { id: "definitions", header: "Definitions", align: "right", cell: ({ definitions }) => formatNumber(definitions) },
  {
    id: "last",
    header: "Last event",
    align: "right",
    className: "whitespace-nowrap text-muted",
    cell: ({ lastEventAt }) => (lastEventAt ? <Time value={lastEventAt} /> : <NoValue />),
  },
];

export function ScopesPage() {
  const query = useScopes();
  const [creating, setCreating] = useState(false);
  const newScope = (
    <Button needs="definitions:write" variant="primary" icon={Plus} onClick={() => setCreating(true)}>
      New scope
    </Button>
  );
  const empty = (
    <EmptyState icon={Globe} title="No scopes yet" action={newScope}>
      A scope is one site or app. Its events, rules and goals are kept apart from the others’, while profiles are shared
      by all.
    </EmptyState>
  );
  return (
    <Page title="Scopes" actions={Boolean(query.data?.length) && newScope}>
      <Card flush>
        <Loaded query={query}>
          {(rows) => <Table label="Scopes" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} empty={empty} />}
        </Loaded>
      </Card>
      {creating && <ScopeDialog onClose={() => setCreating(false)} />}
    </Page>
  );
}
