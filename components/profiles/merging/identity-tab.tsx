import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { GitMerge } from "lucide-react";
import { useState } from "react";
import { byId, unwrap } from "@/components/api/client";
import { IconTile } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { DEFAULT_CLIENT_ID } from "@/lib/model/profile";
import { type PersonDetail, profileApi } from "../queries";
import { MergeDialog } from "./merge-dialog";
import { MergeSentence } from "./merge-sentence";

const COLUMNS: Column<{ id: string; kind: string; since: string }>[] = [
  {
    id: "id",
    header: "Id",
    className: "wrap-anywhere min-w-40",
    cell: ({ id }) => <code className="select-all text-xs">{id}</code>,
  },
  { id: "kind", header: "Kind", cell: ({ kind }) => kind },
  {
    id: "since",
    header: "Since",
    align: "right",
    className: "whitespace-nowrap text-muted",
    cell: ({ since }) => <Time value={since} format="dateTime" />,
  },
];

export function IdentityTab({ person: { profile, figures } }: { person: PersonDetail }) {
  const [merging, setMerging] = useState(false);
  const query = useQuery({
    queryKey: ["profile", profile.itemId, "identity", profile.version],
    queryFn: () => unwrap(profileApi.identity.$get(byId(profile.itemId))),
    placeholderData: keepPreviousData,
  });
  const mergeButton = (
    <Button needs="profiles:write" size="sm" variant="link" icon={GitMerge} onClick={() => setMerging(true)}>
      Merge with another profile
    </Button>
  );
  return (
    <>
      <Loaded query={query}>
        {({ aliases, merges }) => {
          const kindOf = (id: string, clientId: string) => {
            if (merges.some(({ absorbed }) => absorbed.itemId === id)) return "From a merge";
            return clientId === DEFAULT_CLIENT_ID ? "Alias" : `Alias from ${clientId}`;
          };
          const ids = [
            { id: profile.itemId, kind: "Their own", since: figures.addedAt },
            ...aliases.map(({ id, clientId, createdAt }) => ({ id, kind: kindOf(id, clientId), since: createdAt })),
          ];
          return (
            <>
              <Card flush title="Ids that lead to this person">
                <Table label="Ids" columns={COLUMNS} rows={ids} rowKey={({ id }) => id} />
              </Card>
              <Card flush title="Merges" actions={mergeButton}>
                {merges.length === 0 && (
                  <EmptyState icon={GitMerge} tone="blue" title="Never merged">
                    When two profiles turn out to be one person, a merge joins their properties and history. It can be
                    undone.
                  </EmptyState>
                )}
                <ul className="divide-y">
                  {merges.map((merge) => (
                    <li key={merge.id} className="flex items-start gap-1.5 px-3.5 py-2.25 leading-5.5">
                      <IconTile icon={GitMerge} tone="blue" />
                      <div className="wrap-anywhere grow">
                        <MergeSentence profileId={profile.itemId} merge={merge} />
                      </div>
                      <Time value={merge.at} format="dateTime" className="shrink-0 text-muted text-xs/5.5" />
                    </li>
                  ))}
                </ul>
              </Card>
            </>
          );
        }}
      </Loaded>
      {merging && <MergeDialog profile={profile} onClose={() => setMerging(false)} />}
    </>
  );
}
