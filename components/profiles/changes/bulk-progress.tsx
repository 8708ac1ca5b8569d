import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { useEffect } from "react";
import { api, byId, unwrap } from "@/components/api/client";
import { type Names, useNames } from "@/components/properties/use-names";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatNumber } from "@/components/ui/format";
import { Progress } from "@/components/ui/meter";
import type { PeopleChange } from "@/lib/services/editing/change";
import { peopleCount } from "./change-people";

const bulkApi = api["bulk-changes"];

function describeChange(change: PeopleChange, total: number, names: Names): string {
  switch (change.kind) {
    case "addToList":
      return `Adding ${peopleCount(total)} to “${names.definition("userList", change.listId)}”`;
    case "removeFromList":
      return `Removing ${peopleCount(total)} from “${names.definition("userList", change.listId)}”`;
    case "setProperty":
      return `Setting ${names.property(change.path)} for ${peopleCount(total)}`;
    case "setConsent":
      return `Recording the ${names.consent(change.consent.typeIdentifier)} consent of ${peopleCount(total)}`;
  }
}

/** The changes that are under way in the background. When one ends, the page is read again. */
export function BulkProgress() {
  const names = useNames();
  const client = useQueryClient();
  const { data = [] } = useQuery({
    queryKey: ["bulk-changes"],
    queryFn: () => unwrap(bulkApi.$get()),
    refetchInterval: ({ state }) => (state.data?.some((bulk) => !bulk.error) ? 700 : false),
  });
  const stop = useMutation({ mutationFn: (id: string) => unwrap(bulkApi[":id"].$delete(byId(id))) });

  const running = data.filter((bulk) => !bulk.error).length;
  useEffect(() => (running > 0 ? () => void client.invalidateQueries() : undefined), [running, client]);

  return data.map(({ id, change, done, total, error }) => {
    const label = describeChange(change, total, names);
    return (
      <Card key={id} className="flex flex-wrap items-center gap-3 py-2">
        <span className="grow font-medium">{label}</span>
        {error ? (
          <span role="alert" className="text-danger">
            Stopped after {formatNumber(done)}: {error}
          </span>
        ) : (
          <>
            <span className="text-muted text-xs tabular-nums">{formatNumber(done)} done</span>
            <Progress label={label} value={done} max={total} className="w-40" />
          </>
        )}
        <Button needs="profiles:write" size="sm" onClick={() => stop.mutate(id)}>
          {error ? "Dismiss" : "Stop"}
        </Button>
      </Card>
    );
  });
}
