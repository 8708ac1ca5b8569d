import { useMutation, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { KeyRound, UserMinus } from "lucide-react";
import { useState } from "react";
import { useAccount } from "@/components/accounts/requests";
import { api, byId, unwrap } from "@/components/api/client";
import { Avatar } from "@/components/ui/avatar";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { MenuItem, MoreMenu } from "@/components/ui/menu";
import { Select } from "@/components/ui/select";
import { Loaded } from "@/components/ui/states";
import { type Column, NoValue, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { Role } from "@/lib/services/accounts/permissions";
import type { IssuedLink } from "./link-dialog";
import { describeRole, MEMBER_ROLES } from "./roles";

const memberApi = api.team.members[":id"];
type Member = InferResponseType<typeof api.team.members.$get>[number];

function RoleChoice({ member }: { member: Member }) {
  const [role, setRole] = useState<Role>();
  const current = MEMBER_ROLES.find(({ value }) => value === member.role)?.value ?? "viewer";
  return (
    <>
      <Select
        aria-label={`Role of ${member.name}`}
        className="w-40"
        value={current}
        options={MEMBER_ROLES}
        onChange={setRole}
      />
      {role && (
        <ConfirmDialog
          title={`Make ${member.name} ${role === "administrator" ? "an" : "a"} ${role}?`}
          description={`${describeRole(role)?.meaning} This holds at once.`}
          confirmLabel="Change role"
          onConfirm={() => unwrap(memberApi.$patch({ ...byId(member.id), json: { role } }))}
          onClose={() => setRole(undefined)}
        />
      )}
    </>
  );
}

function Actions({ member: { id, name }, onIssued }: { member: Member; onIssued(link: IssuedLink): void }) {
  const [removing, setRemoving] = useState(false);
  const reset = useMutation({
    mutationFn: () => unwrap(memberApi["reset-link"].$post(byId(id))),
    onSuccess: (link) => onIssued({ ...link, title: `${name} can choose a new password here` }),
  });
  return (
    <>
      <MoreMenu label={`Actions for ${name}`}>
        <MenuItem icon={KeyRound} onSelect={() => reset.mutate()}>
          Reset password
        </MenuItem>
        <MenuItem danger icon={UserMinus} onSelect={() => setRemoving(true)}>
          Remove from the team
        </MenuItem>
      </MoreMenu>
      {removing && (
        <ConfirmDialog
          danger
          title={`Remove ${name}?`}
          description="They are signed out at once. What they made stays, and so do any keys, which you can revoke under Keys."
          confirmLabel="Remove"
          onConfirm={() => unwrap(memberApi.$delete(byId(id)))}
          onClose={() => setRemoving(false)}
        />
      )}
    </>
  );
}

export function Members({ onIssued }: { onIssued(link: IssuedLink): void }) {
  const query = useQuery({ queryKey: ["members"], queryFn: () => unwrap(api.team.members.$get()) });
  const ownId = useAccount().data?.id;
  const columns: Column<Member>[] = [
    {
      id: "name",
      header: "Name",
      cell: ({ id, name }) => (
        <span className="flex items-center gap-2.5 font-medium">
          <Avatar name={name} />
          <span className="max-w-64 truncate">{name}</span>
          {id === ownId && <Badge tone="accent">You</Badge>}
        </span>
      ),
    },
    {
      id: "email",
      header: "Email",
      className: "max-w-72 truncate text-muted",
      cell: ({ email }) => email ?? <NoValue />,
    },
    { id: "role", header: "Role", cell: (member) => <RoleChoice member={member} /> },
    {
      id: "signedInAt",
      header: "Last signed in",
      className: "whitespace-nowrap text-muted",
      cell: ({ signedInAt }) => (signedInAt ? <Time value={signedInAt} /> : "Never"),
    },
    {
      id: "actions",
      header: <span className="sr-only">Actions</span>,
      className: "w-0",
      cell: (member) => member.id !== ownId && <Actions member={member} onIssued={onIssued} />,
    },
  ];
  return (
    <Card flush title="Members">
      <Loaded query={query}>
        {(rows) => <Table label="Members" columns={columns} rows={rows} rowKey={({ id }) => id} />}
      </Loaded>
    </Card>
  );
}
