"use client";

import { ChartPie, FilterX, UserPlus, Users } from "lucide-react";
import { useState } from "react";
import { ExportButton } from "@/components/exports/export-dialog";
import { FilterButton, FilterEditor, useConditionFilter } from "@/components/filters/condition-filter";
import { NewNamedDialog } from "@/components/lists/new-named-dialog";
import { Button, ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { EmptyState } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import { NewPersonDialog } from "./new-person-dialog";
import { PeopleTable } from "./people-table";

const NOBODY_YET = (
  <EmptyState
    icon={Users}
    tone="blue"
    title="No profiles yet"
    action={
      <ButtonLink needs="profiles:write" variant="primary" href="/imports/new">
        Import a file
      </ButtonLink>
    }
  >
    Everyone you import, and everyone who visits a tracked site, gets a profile here.
  </EmptyState>
);

const NOBODY_MATCHES = <EmptyState icon={FilterX} tone="neutral" title="Nobody matches this filter" />;

export function ProfilesPage() {
  const filter = useConditionFilter("segment");
  const { condition } = filter;
  const [search] = useUrlState("q");
  const [dialog, setDialog] = useState<"person" | "segment">();
  const close = () => setDialog(undefined);
  const actions = (
    <>
      <ExportButton kind="profiles" condition={condition} search={search} />
      <Button needs="profiles:write" icon={UserPlus} onClick={() => setDialog("person")}>
        Add a person
      </Button>
    </>
  );
  const tools = (
    <>
      <FilterButton filter={filter} />
      {condition && (
        <Button
          needs="definitions:write"
          icon={ChartPie}
          disabled={filter.unfinished}
          onClick={() => setDialog("segment")}
        >
          Save as segment
        </Button>
      )}
    </>
  );
  return (
    <Page title="Profiles" actions={actions}>
      <PeopleTable condition={condition} tools={tools} empty={condition ? NOBODY_MATCHES : NOBODY_YET}>
        <FilterEditor filter={filter} />
      </PeopleTable>
      {dialog === "person" && <NewPersonDialog onClose={close} />}
      {dialog === "segment" && (
        <NewNamedDialog
          kind="segment"
          title="Save as segment"
          description={`People will join and leave as they come to match the filter.${search ? " The search text is not part of it." : ""}`}
          confirmLabel="Save segment"
          fields={{ condition }}
          onClose={close}
        />
      )}
    </Page>
  );
}
