"use client";

import { ChevronDown, List, ListFilter, Pencil, Upload, UserPlus } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { DefinitionActions } from "@/components/definitions/actions";
import { DetailsDialog } from "@/components/definitions/details-dialog";
import { Saved } from "@/components/definitions/editor-frame";
import { History } from "@/components/definitions/history";
import { saveDefinition } from "@/components/definitions/queries";
import { UsedBy } from "@/components/definitions/used-by";
import { ExportButton } from "@/components/exports/export-dialog";
import { PeopleTable } from "@/components/profiles/list/people-table";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";
import { Page } from "@/components/ui/page";
import { EmptyState } from "@/components/ui/states";
import { useTab } from "@/components/ui/tabs";
import { usePathId } from "@/components/ui/use-url-state";
import { condition } from "@/lib/conditions/wire";
import { nameOf } from "@/lib/model/item";
import type { Detail } from "@/lib/services/library/read";
import { AddByFilterDialog, AddByHandDialog } from "./add-members";

const PARENT = { label: "Lists", href: "/lists" };

const NOBODY_YET = (
  <EmptyState icon={List} tone="green" title="Nobody is on this list yet">
    Use “Add people” to choose them by hand, from a filter or from a file. A rule can add them too.
  </EmptyState>
);

function Actions({ list }: { list: Detail<"userList">["definition"] }) {
  const router = useRouter();
  const [dialog, setDialog] = useState<"hand" | "filter" | "details">();
  const close = () => setDialog(undefined);
  const add = (
    <Button needs="profiles:write" variant="primary">
      Add people <ChevronDown />
    </Button>
  );
  return (
    <>
      <ExportButton kind="profiles" list={list.itemId} />
      <Menu trigger={add}>
        <MenuItem icon={UserPlus} onSelect={() => setDialog("hand")}>
          By hand
        </MenuItem>
        <MenuItem icon={ListFilter} onSelect={() => setDialog("filter")}>
          From a filter
        </MenuItem>
        <MenuItem icon={Upload} onSelect={() => router.push(`/imports/new?list=${encodeURIComponent(list.itemId)}`)}>
          From a file
        </MenuItem>
      </Menu>
      <DefinitionActions outlined definition={list} onDeleted={() => router.replace(PARENT.href)}>
        <MenuItem icon={Pencil} disabled={list.metadata.readOnly} onSelect={() => setDialog("details")}>
          Name and details
        </MenuItem>
      </DefinitionActions>
      {dialog === "hand" && <AddByHandDialog listId={list.itemId} onClose={close} />}
      {dialog === "filter" && <AddByFilterDialog listId={list.itemId} onClose={close} />}
      {dialog === "details" && (
        <DetailsDialog
          title="Name and details"
          confirmLabel="Save"
          metadata={list.metadata}
          onConfirm={(metadata) =>
            saveDefinition("userList", { ...list, metadata }, { expectedVersion: list.version ?? undefined })
          }
          onClose={close}
        />
      )}
    </>
  );
}

function ListDetail({ detail }: { detail: Detail<"userList"> }) {
  const { definition: list, dependents } = detail;
  const tabs = [
    { id: "members", label: "Members" },
    { id: "used-by", label: "Used by", count: dependents.length },
    { id: "history", label: "History" },
  ] as const;
  const [tab] = useTab(tabs);
  const isMember = condition("profileUserListCondition", { lists: [list.itemId], matchType: "in" });
  return (
    <Page
      parent={PARENT}
      title={nameOf(list)}
      subtitle={list.metadata.description}
      tabs={tabs}
      actions={<Actions list={list} />}
    >
      {tab === "members" && <PeopleTable condition={isMember} listId={list.itemId} empty={NOBODY_YET} />}
      {tab === "used-by" && <UsedBy detail={detail} />}
      {tab === "history" && <History kind="userList" id={list.itemId} />}
    </Page>
  );
}

export function ListPage() {
  return (
    <Saved kind="userList" id={usePathId()}>
      {(detail) => <ListDetail detail={detail} />}
    </Saved>
  );
}
