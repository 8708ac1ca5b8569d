"use client";

import { useQuery } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { DefinitionActions } from "@/components/definitions/actions";
import { useDefinition } from "@/components/definitions/queries";
import { DependentList } from "@/components/definitions/used-by";
import { MissingPage } from "@/components/shell/lost-pages";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, Facts } from "@/components/ui/card";
import { BarList } from "@/components/ui/chart";
import { useDates } from "@/components/ui/dates";
import { formatNumber, formatPercent } from "@/components/ui/format";
import { Page, PanelSection } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { usePathId, useUrlState } from "@/components/ui/use-url-state";
import { stepsOf } from "@/lib/conditions/vocabulary";
import { PropertyTypeDialog } from "./property-type-dialog";
import { valueText } from "./property-value";
import { type PropertyRow, usePropertyRows } from "./use-property-rows";

const PARENT = { label: "Properties", href: "/properties" };
const HOLDERS = { profile: "People", session: "Sessions", event: "Events" };
const TYPES_OF_KINDS = {
  text: "string",
  number: "double",
  date: "date",
  boolean: "boolean",
  place: "set",
  entries: "set",
};

function CommonValues({ row: { item, path } }: { row: PropertyRow }) {
  const dates = useDates();
  const query = useQuery({
    queryKey: ["properties", "values", item, path],
    queryFn: ({ signal }) =>
      unwrap(api.conditions.values.$get({ query: { item, path, limit: "15" } }, { init: { signal } })),
  });
  const unit = `${HOLDERS[item]}${query.data?.estimated ? ", estimated from a sample" : ""}`;
  return (
    <Card title="Common values" actions={<span className="text-muted text-xs">{unit}</span>}>
      <Loaded query={query}>
        {({ values, estimated }) =>
          values.length === 0 ? (
            <p className="text-muted">No values yet.</p>
          ) : (
            <BarList
              items={values.map(({ value, count }) => ({ name: valueText(value, dates), value: count }))}
              format={(count) => `${estimated ? "≈ " : ""}${formatNumber(count)}`}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function DeclaredActions({ id }: { id: string }) {
  const router = useRouter();
  const [editing, setEditing] = useState(false);
  const declared = useDefinition("propertyType", id).data?.definition;
  if (!declared) return null;
  return (
    <>
      <Button
        needs="definitions:write"
        icon={Pencil}
        disabled={declared.metadata.readOnly}
        onClick={() => setEditing(true)}
      >
        Edit
      </Button>
      <DefinitionActions outlined definition={declared} onDeleted={() => router.replace(PARENT.href)} />
      {editing && <PropertyTypeDialog declared={declared} onClose={() => setEditing(false)} />}
    </>
  );
}

/** Only a property of a profile or a session that lies directly under `properties` can be declared. */
function DeclareButton({ row: { item, path, name, type, multivalued } }: { row: PropertyRow }) {
  const [declaring, setDeclaring] = useState(false);
  const [root, key, deeper] = stepsOf(path);
  if (item === "event" || root !== "properties" || deeper !== undefined) return null;
  const start = { target: `${item}s`, key: String(key), name, type: TYPES_OF_KINDS[type], multivalued };
  return (
    <>
      <Button needs="definitions:write" variant="primary" onClick={() => setDeclaring(true)}>
        Declare
      </Button>
      {declaring && <PropertyTypeDialog start={start} onClose={() => setDeclaring(false)} />}
    </>
  );
}

function Property({ row }: { row: PropertyRow }) {
  const { item, name, path, declaredAs, typeName, fill, onMerge, usedBy } = row;
  const facts = Object.entries({
    "Held by": HOLDERS[item],
    Type: typeName,
    "Filled in": fill !== undefined && formatPercent(fill),
    "In a merge": item === "profile" && onMerge,
    Path: <code className="text-xs">{path}</code>,
  });
  return (
    <Page
      parent={PARENT}
      title={name}
      badge={!declaredAs && <Badge>Discovered</Badge>}
      actions={declaredAs ? <DeclaredActions id={declaredAs} /> : <DeclareButton row={row} />}
      panel={
        <PanelSection title="About">
          <Facts facts={facts.filter(([, value]) => value)} />
        </PanelSection>
      }
    >
      <CommonValues row={row} />
      <Card flush title="Used by">
        {usedBy.length > 0 ? (
          <DependentList dependents={usedBy} />
        ) : (
          <p className="p-3.5 text-muted">No segment, score, rule or goal uses it.</p>
        )}
      </Card>
    </Page>
  );
}

/** The id is a path when `?item=` says whose; otherwise it is a property type's. */
export function PropertyPage() {
  const id = usePathId();
  const [item] = useUrlState("item");
  const query = usePropertyRows();
  const row = query.data?.find((candidate) =>
    item ? candidate.item === item && candidate.path === id : candidate.declaredAs === id,
  );
  if (row) return <Property row={row} />;
  if (query.data && !query.isFetching)
    return <MissingPage what="property" back={{ ...PARENT, label: "See all properties" }} />;
  return (
    <Page parent={PARENT} title="Property">
      <Loaded query={query}>{() => null}</Loaded>
    </Page>
  );
}
