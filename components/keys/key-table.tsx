import { useQuery } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { describeRole } from "@/components/team/roles";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { RevokeKeyDialog } from "./key-dialogs";

const readKeys = () => unwrap(api.keys.$get());
type Key = Awaited<ReturnType<typeof readKeys>>[number];

const columns = (onRevoke: (key: Key) => void): Column<Key>[] => [
  { id: "name", header: "Name", cell: ({ name }) => name, className: "wrap-anywhere font-medium" },
  { id: "prefix", header: "Key", cell: ({ prefix }) => <code className="text-muted text-xs">{prefix}…</code> },
  { id: "role", header: "Role", cell: ({ role }) => <Badge>{describeRole(role)?.label}</Badge> },
  { id: "createdAt", header: "Created", cell: ({ createdAt }) => <Time value={createdAt} /> },
  {
    id: "lastUsedAt",
    header: "Last used",
    cell: ({ lastUsedAt }) => (lastUsedAt ? <Time value={lastUsedAt} /> : "Never"),
  },
  {
    id: "actions",
    header: <span className="sr-only">Actions</span>,
    align: "right",
    cell: (key) => (
      <Button size="sm" aria-label={`Revoke ${key.name}`} onClick={() => onRevoke(key)}>
        Revoke
      </Button>
    ),
  },
];

export function KeyTable() {
  const keys = useQuery({ queryKey: ["keys"], queryFn: readKeys });
  const [revoking, setRevoking] = useState<Key>();
  const empty = (
    <EmptyState icon={KeyRound} title="No keys yet">
      A key lets a script or another system use Portrait’s API without anyone’s password.
    </EmptyState>
  );
  return (
    <Card flush>
      <Loaded query={keys}>
        {(rows) => (
          <Table label="Keys" columns={columns(setRevoking)} rows={rows} rowKey={({ id }) => id} empty={empty} />
        )}
      </Loaded>
      {revoking && <RevokeKeyDialog id={revoking.id} name={revoking.name} onClose={() => setRevoking(undefined)} />}
    </Card>
  );
}
