import { SearchX } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useCursor } from "@/components/api/use-cursor";
import { useVocabularyQuery } from "@/components/conditions/use-vocabulary";
import { useCan } from "@/components/ui/access";
import { Card } from "@/components/ui/card";
import { CountedAt } from "@/components/ui/counted";
import { SearchBox } from "@/components/ui/search-box";
import { EmptyState, Loaded } from "@/components/ui/states";
import { Pager, Table } from "@/components/ui/table";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import type { Condition } from "@/lib/model/condition";
import { BulkProgress } from "../changes/bulk-progress";
import { peopleCount } from "../changes/change-people";
import { SelectionBar } from "../changes/selection-bar";
import { displayName } from "../identity";
import { type PeopleFilter, usePeople, usePeopleCount } from "../queries";
import { ColumnPicker, usePeopleColumns } from "./columns";

interface PeopleTableProps {
  condition?: Condition;
  /** The list whose members these are. */
  listId?: string;
  /** Beside the search box. */
  tools?: ReactNode;
  /** Between the search box and the table. */
  children?: ReactNode;
  /** When the condition alone finds nobody. */
  empty: ReactNode;
}

/** The ticked ids. They are dropped when the filter changes, so that nobody unseen stays selected. */
function useSelection(filter: PeopleFilter) {
  const filterKey = JSON.stringify(filter);
  const [state, setState] = useState({ filterKey, keys: new Set<string>() });
  if (state.filterKey !== filterKey) setState({ filterKey, keys: new Set() });
  return { keys: state.keys, onChange: (keys: Set<string>) => setState({ filterKey, keys }) };
}

const NOBODY_FOUND = (
  <EmptyState icon={SearchX} tone="neutral" title="Nobody found">
    Try the start of a name, an email address or an id.
  </EmptyState>
);

/** The people who match a condition, with search, chosen columns, sorting, paging and bulk actions. */
export function PeopleTable({ condition, listId, tools, empty, children }: PeopleTableProps) {
  const [search] = useUrlState("q");
  const [sort] = useUrlState("sort", "-addedAt");
  const { after, pager } = useCursor();
  const filter = { search, condition };
  const query = usePeople({ ...filter, sort, after });
  const counted = usePeopleCount(filter);
  const count = counted.isPlaceholderData ? undefined : counted.data?.count;
  const columns = usePeopleColumns();
  const columnsAreKnown = !useVocabularyQuery().isPending;
  const selection = useSelection(filter);
  const canChange = useCan("profiles:write");
  const summary =
    counted.data === undefined ? counted.error && "They could not be counted" : peopleCount(counted.data.count);

  return (
    <>
      <div className="flex flex-wrap items-center gap-2.5">
        <SearchBox
          label="Search people"
          placeholder="Search by name, email or id"
          value={search}
          onChange={(q) => setUrlParams({ q, after: "" })}
        />
        {tools}
        <span role="status" className="ml-auto text-muted tabular-nums">
          {summary}
        </span>
        <ColumnPicker />
      </div>
      {children}
      <BulkProgress />
      <Card flush aria-busy={query.isPlaceholderData} className="transition-opacity delay-200 aria-busy:opacity-60">
        <Loaded query={columnsAreKnown ? query : { ...query, data: undefined }}>
          {({ people, next }) => (
            <>
              <Table
                label="People"
                columns={columns}
                rows={people}
                rowKey={(person) => person.itemId}
                sort={sort}
                onSort={(sort) => setUrlParams({ sort, after: "" })}
                selection={canChange ? { ...selection, nameOf: displayName } : undefined}
                empty={search ? NOBODY_FOUND : empty}
              />
              {(next || after) && <Pager summary={`${peopleCount(people.length)} on this page`} {...pager(next)} />}
            </>
          )}
        </Loaded>
      </Card>
      <CountedAt counted={counted.data?.counted} />
      {selection.keys.size > 0 && count !== 0 && (
        <SelectionBar
          ids={[...selection.keys]}
          matching={{ filter, count }}
          listId={listId}
          onClear={() => selection.onChange(new Set())}
        />
      )}
    </>
  );
}
