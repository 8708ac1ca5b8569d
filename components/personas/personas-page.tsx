"use client";

import { useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { Plus, VenetianMask } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { PersonLabel } from "@/components/profiles/person-link";
import { useNames } from "@/components/properties/use-names";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { matchesSearch } from "@/components/ui/command";
import { Page } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { useUrlState } from "@/components/ui/use-url-state";
import { descriptionOf, personaHref, personaName } from "./identity";
import { NewPersonaDialog } from "./new-persona-dialog";

type Row = InferResponseType<typeof api.personas.$get>["personas"][number];

function Segments({ segments }: Row) {
  const names = useNames();
  return (
    <span className="flex flex-wrap gap-1 text-muted">
      {segments.length === 0 && "None"}
      {segments.map((id) => (
        <Badge key={id} tone="green">
          {names.definition("segment", id)}
        </Badge>
      ))}
    </span>
  );
}

const COLUMNS: Column<Row>[] = [
  {
    id: "name",
    header: "Name",
    className: "w-1/2 min-w-56 max-w-0",
    cell: (row) => (
      <Link
        data-row-link
        href={personaHref(row.itemId)}
        prefetch={false}
        className="block rounded-md py-1 font-medium hover:text-accent"
      >
        <PersonLabel
          person={{ itemId: row.itemId, properties: { name: personaName(row) } }}
          detail={descriptionOf(row)}
        />
      </Link>
    ),
  },
  { id: "segments", header: "Segments", cell: (row) => <Segments {...row} /> },
];

export function PersonasPage() {
  const [search, setSearch] = useUrlState("search");
  const [isCreating, setCreating] = useState(false);
  const query = useQuery({ queryKey: ["personas"], queryFn: () => unwrap(api.personas.$get()) });
  const create = (
    <Button needs="profiles:write" variant="primary" icon={Plus} onClick={() => setCreating(true)}>
      New persona
    </Button>
  );
  const empty = (
    <EmptyState icon={VenetianMask} title={search ? "No personas found" : "No personas yet"} action={!search && create}>
      A persona stands for a kind of visitor.
    </EmptyState>
  );
  return (
    <Page
      title="Personas"
      subtitle="Made-up people to try your segments and rules on. They never count as profiles."
      actions={create}
    >
      <SearchBox label="Search personas" value={search} onChange={setSearch} />
      <Card flush>
        <Loaded query={query}>
          {({ personas }) => (
            <Table
              label="Personas"
              columns={COLUMNS}
              rows={personas.filter((row) => matchesSearch(`${personaName(row)} ${descriptionOf(row)}`, search))}
              rowKey={({ itemId }) => itemId}
              empty={empty}
            />
          )}
        </Loaded>
      </Card>
      {isCreating && <NewPersonaDialog onClose={() => setCreating(false)} />}
    </Page>
  );
}
