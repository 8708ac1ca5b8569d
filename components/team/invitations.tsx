import { useMutation, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { RotateCw, X } from "lucide-react";
import { useState } from "react";
import { api, byId, unwrap } from "@/components/api/client";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { ConfirmDialog, DialogField } from "@/components/ui/dialog";
import { Input } from "@/components/ui/input";
import { MenuItem, MoreMenu } from "@/components/ui/menu";
import { Select } from "@/components/ui/select";
import { Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { Role } from "@/lib/services/accounts/permissions";
import type { IssuedLink } from "./link-dialog";
import { describeRole, MEMBER_ROLES } from "./roles";

const invitationsApi = api.team.invitations;
type Invitation = InferResponseType<typeof invitationsApi.$get>[number];

interface Issuing {
  onIssued(link: IssuedLink): void;
}

async function invite(json: { email: string; role: Role }): Promise<IssuedLink> {
  return { ...(await unwrap(invitationsApi.$post({ json }))), title: `The invitation for ${json.email} is ready` };
}

export function InviteDialog({ onIssued, onClose }: Issuing & { onClose(): void }) {
  const [email, setEmail] = useState("");
  const [role, setRole] = useState<Role>("marketer");
  return (
    <ConfirmDialog
      title="Invite someone"
      description="They get a link, where they choose a name and a password."
      confirmLabel="Invite"
      disabled={!email.trim()}
      onConfirm={() => invite({ email, role }).then(onIssued)}
      onClose={onClose}
    >
      <DialogField name="email" label="Email">
        <Input autoFocus type="email" value={email} onChange={({ target }) => setEmail(target.value)} />
      </DialogField>
      <DialogField name="role" label="Role" hint={describeRole(role)?.meaning}>
        <Select value={role} onChange={setRole} options={MEMBER_ROLES} />
      </DialogField>
    </ConfirmDialog>
  );
}

function Actions({ invitation: { id, email, role }, onIssued }: Issuing & { invitation: Invitation }) {
  const renew = useMutation({ mutationFn: () => invite({ email, role }).then(onIssued) });
  const withdraw = useMutation({ mutationFn: () => unwrap(invitationsApi[":id"].$delete(byId(id))) });
  return (
    <MoreMenu label={`Actions for ${email}`}>
      <MenuItem icon={RotateCw} onSelect={() => renew.mutate()}>
        Make a new link
      </MenuItem>
      <MenuItem danger icon={X} onSelect={() => withdraw.mutate()}>
        Withdraw
      </MenuItem>
    </MoreMenu>
  );
}

/** Nothing while there are none. */
export function Invitations({ onIssued }: Issuing) {
  const query = useQuery({ queryKey: ["invitations"], queryFn: () => unwrap(invitationsApi.$get()) });
  if (query.isPending || query.data?.length === 0) return null;
  const columns: Column<Invitation>[] = [
    { id: "email", header: "Email", className: "wrap-anywhere min-w-48 font-medium", cell: ({ email }) => email },
    { id: "role", header: "Role", cell: ({ role }) => <Badge>{describeRole(role)?.label}</Badge> },
    { id: "by", header: "Invited by", className: "text-muted", cell: ({ issuerName }) => issuerName },
    {
      id: "expires",
      header: "Works until",
      className: "whitespace-nowrap text-muted",
      cell: ({ expiresAt }) => <Time value={expiresAt} format="dateTime" />,
    },
    {
      id: "actions",
      header: <span className="sr-only">Actions</span>,
      className: "w-0",
      cell: (invitation) => <Actions invitation={invitation} onIssued={onIssued} />,
    },
  ];
  return (
    <Card flush title="Invitations">
      <Loaded query={query}>
        {(rows) => <Table label="Invitations" columns={columns} rows={rows} rowKey={({ id }) => id} />}
      </Loaded>
    </Card>
  );
}
