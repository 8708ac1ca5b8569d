"use client";

import { useQuery } from "@tanstack/react-query";
import { List, Plus } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { DefinitionList, useListing } from "@/components/definitions/list";
import { BulkProgress } from "@/components/profiles/changes/bulk-progress";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CountedAt, whileRecounting } from "@/components/ui/counted";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Skeleton } from "@/components/ui/states";
import { NewNamedDialog } from "./new-named-dialog";

const WHAT_A_LIST_IS =
  "A list holds the people you put in it, by hand, from a filter or from a file. They stay until you remove them.";

const useSizes = () =>
  useQuery({
    queryKey: ["lists", "sizes"],
    queryFn: () => unwrap(api.lists.sizes.$get()),
    refetchInterval: whileRecounting(),
  });

function Size({ listId }: { listId: string }) {
  const { data, error } = useSizes();
  if (data) return formatNumber(data.lists.find(({ id }) => id === listId)?.members ?? 0);
  return error ? <span title={error.message}>Unknown</span> : <Skeleton className="ml-auto h-4 w-10" />;
}

export function ListsPage() {
  const listing = useListing("userList");
  const sizes = useSizes();
  const [creating, setCreating] = useState(false);
  const newList = (
    <Button needs="definitions:write" variant="primary" icon={Plus} onClick={() => setCreating(true)}>
      New list
    </Button>
  );
  const empty = (
    <Card>
      <EmptyState icon={List} tone="green" title="No lists yet" action={newList}>
        {WHAT_A_LIST_IS}
      </EmptyState>
    </Card>
  );
  const isEmpty = listing.query.data?.total === 0 && listing.query.data.hidden === 0 && !listing.request.search;
  return (
    <Page title="Lists" actions={!isEmpty && newList}>
      <BulkProgress />
      <DefinitionList
        canSwitch={() => false}
        listing={listing}
        empty={empty}
        columns={[
          {
            id: "people",
            header: "People",
            align: "right",
            cell: ({ definition }) => <Size listId={definition.itemId} />,
          },
        ]}
      />
      <CountedAt counted={sizes.data?.counted} />
      {creating && (
        <NewNamedDialog
          kind="userList"
          title="New list"
          description={WHAT_A_LIST_IS}
          confirmLabel="Create list"
          onClose={() => setCreating(false)}
        />
      )}
    </Page>
  );
}
