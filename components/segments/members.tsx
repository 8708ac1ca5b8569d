"use client";

import { ListPlus, Users } from "lucide-react";
import { useState } from "react";
import { ExportButton } from "@/components/exports/export-dialog";
import { ListDialog } from "@/components/profiles/changes/list-dialog";
import { PeopleTable } from "@/components/profiles/list/people-table";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/states";
import { condition as conditionOf } from "@/lib/conditions/wire";
import type { Detail } from "@/lib/services/library/read";

export function Members({ detail: { definition } }: { detail: Detail<"segment"> }) {
  const [isCopying, setCopying] = useState(false);
  const condition = conditionOf("profileSegmentCondition", { segments: [definition.itemId], matchType: "in" });
  const tools = (
    <>
      <ExportButton segment={definition.itemId} />
      <Button needs="profiles:write" icon={ListPlus} onClick={() => setCopying(true)}>
        Copy to a list
      </Button>
    </>
  );
  const empty = (
    <EmptyState icon={Users} title="No members">
      {definition.metadata.enabled
        ? "People appear here as soon as they meet the saved conditions."
        : "A segment that is switched off has none."}
    </EmptyState>
  );
  return (
    <>
      <PeopleTable condition={condition} tools={tools} empty={empty} />
      {isCopying && (
        <ListDialog
          kind="addToList"
          audience={{ filter: { condition }, label: "the members" }}
          onClose={() => setCopying(false)}
        />
      )}
    </>
  );
}
