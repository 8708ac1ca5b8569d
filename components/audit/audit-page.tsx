"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Download, KeyRound, type LucideIcon, Pencil, ScrollText, Trash2 } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { useCursor } from "@/components/api/use-cursor";
import { SettingsFrame } from "@/components/settings/settings-frame";
import { IconTile, type Tone } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { SearchBox } from "@/components/ui/search-box";
import { Select } from "@/components/ui/select";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Pager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import type { AuditCategory } from "@/lib/model/audit";
import { type Entry, EntrySentence } from "./entry-sentence";

const CATEGORIES: { value: AuditCategory; label: string; icon: LucideIcon; tone: Tone }[] = [
  { value: "change", label: "Changes", icon: Pencil, tone: "neutral" },
  { value: "export", label: "Exports", icon: Download, tone: "orange" },
  { value: "erasure", label: "Erasures", icon: Trash2, tone: "danger" },
  { value: "access", label: "Team and keys", icon: KeyRound, tone: "blue" },
];

function What({ entry }: { entry: Entry }) {
  const look = CATEGORIES.find(({ value }) => value === entry.category);
  return (
    <div className="flex items-start gap-2 leading-5.5">
      {look && <IconTile icon={look.icon} tone={look.tone} />}
      <div className="wrap-anywhere">
        <EntrySentence entry={entry} />
      </div>
    </div>
  );
}

const COLUMNS: Column<Entry>[] = [
  { id: "actor", header: "Who", className: "max-w-48 truncate font-medium", cell: ({ actor }) => actor },
  { id: "action", header: "What", className: "w-4/5 min-w-72", cell: (entry) => <What entry={entry} /> },
  {
    id: "at",
    header: "When",
    align: "right",
    className: "whitespace-nowrap text-muted text-xs",
    cell: ({ at }) => <Time value={at} format="dateTime" />,
  },
];

export function AuditPage() {
  const [search] = useUrlState("search");
  const [category] = useUrlState("category");
  const { after, pager } = useCursor();
  const request = { search, category: category || undefined, after };
  const query = useQuery({
    queryKey: ["audit", request],
    queryFn: () => unwrap(api.audit.$get({ query: request })),
    placeholderData: keepPreviousData,
  });
  const filter = (changes: Record<string, string>) => setUrlParams({ after: "", ...changes });
  const empty = (
    <EmptyState icon={ScrollText} title={search || category ? "No entry matches" : "Nothing has been done yet"}>
      Every change, export and erasure is listed here, with who made it.
    </EmptyState>
  );
  return (
    <SettingsFrame>
      <div className="flex flex-wrap gap-2.5">
        <SearchBox label="Search the audit log" value={search} onChange={(search) => filter({ search })} />
        <Select
          aria-label="Kind of entry"
          className="w-44"
          value={category}
          options={[{ value: "", label: "Everything" }, ...CATEGORIES]}
          onChange={(category) => filter({ category })}
        />
      </div>
      <Card flush>
        <Loaded query={query}>
          {({ entries, next }) => (
            <>
              <Table label="Audit log" columns={COLUMNS} rows={entries} rowKey={({ id }) => String(id)} empty={empty} />
              {(entries.length > 0 || after) && (
                <Pager summary="Kept for two years. A person’s name goes when they are erased." {...pager(next)} />
              )}
            </>
          )}
        </Loaded>
      </Card>
    </SettingsFrame>
  );
}
