import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { Lock, Pencil, Plus, TableProperties } from "lucide-react";
import { useState } from "react";
import { byId, unwrap } from "@/components/api/client";
import { PropertyValue } from "@/components/properties/property-value";
import { useNames } from "@/components/properties/use-names";
import { Button, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { matchesSearch } from "@/components/ui/command";
import { SearchBox } from "@/components/ui/search-box";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { useUrlState } from "@/components/ui/use-url-state";
import { audienceOf } from "./changes/change-people";
import { SetPropertyDialog } from "./changes/set-property-dialog";
import { type PersonDetail, profileApi } from "./queries";

type Row = InferResponseType<typeof profileApi.properties.$get>[number];

function Origin({ origin, isProtected }: Row) {
  const names = useNames();
  if (!origin) return isProtected ? "Portrait" : "An import or the API";
  return (
    <>
      {origin.kind === "rule" ? `Rule “${names.definition("rule", origin.ruleId)}”` : origin.author} ·{" "}
      <Time value={origin.at} />
    </>
  );
}

export function PropertiesTab({ person: { profile } }: { person: PersonDetail }) {
  const names = useNames();
  const [search, setSearch] = useUrlState("q");
  const [dialog, setDialog] = useState<{ editing?: Row }>();
  const query = useQuery({
    queryKey: ["profile", profile.itemId, "properties", profile.version],
    queryFn: () => unwrap(profileApi.properties.$get(byId(profile.itemId))),
    placeholderData: keepPreviousData,
  });

  const edit = (row: Row) =>
    row.isProtected ? (
      <Lock role="img" aria-hidden={false} aria-label="Protected" className="mr-1.5 ml-auto size-3.5 text-muted" />
    ) : (
      <IconButton
        needs="profiles:write"
        data-row-link
        icon={Pencil}
        label={`Edit ${names.property(row.path)}`}
        onClick={() => setDialog({ editing: row })}
      />
    );
  const columns: Column<Row>[] = [
    { id: "name", header: "Property", className: "w-1/4 text-muted", cell: (row) => names.property(row.path) },
    {
      id: "value",
      header: "Value",
      className: "wrap-anywhere min-w-40",
      cell: (row) => <PropertyValue value={row.value} />,
    },
    {
      id: "origin",
      header: "Last set by",
      className: "min-w-36 text-muted text-xs",
      cell: (row) => <Origin {...row} />,
    },
    { id: "edit", header: <span className="sr-only">Edit</span>, align: "right", className: "w-0", cell: edit },
  ];
  const empty = (
    <EmptyState icon={TableProperties} tone="blue" title={search ? "No property matches" : "Nothing is known yet"}>
      Properties come from imports, from rules, or from you.
    </EmptyState>
  );

  return (
    <>
      <div className="flex flex-wrap justify-between gap-2.5">
        <SearchBox label="Find a property" value={search} onChange={setSearch} />
        <Button needs="profiles:write" icon={Plus} onClick={() => setDialog({})}>
          Set a property
        </Button>
      </div>
      <Card flush>
        <Loaded query={query}>
          {(rows) => (
            <Table
              label="Properties"
              columns={columns}
              rows={rows.filter((row) => matchesSearch(names.property(row.path), search))}
              rowKey={(row) => row.path}
              empty={empty}
            />
          )}
        </Loaded>
      </Card>
      {dialog && (
        <SetPropertyDialog
          audience={audienceOf(profile)}
          editing={dialog.editing}
          onClose={() => setDialog(undefined)}
        />
      )}
    </>
  );
}
