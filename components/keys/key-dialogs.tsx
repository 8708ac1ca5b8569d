import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { describeRole, KEY_ROLES } from "@/components/team/roles";
import { Button } from "@/components/ui/button";
import { ConfirmDialog, Dialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import type { KeyRole } from "@/lib/services/accounts/api-keys";
import { SecretField } from "./secret-field";

export interface CreatedKey {
  name: string;
  role: string;
  key: string;
}

export function NewKeyDialog({ onCreated, onClose }: { onCreated(created: CreatedKey): void; onClose(): void }) {
  const [name, setName] = useState("");
  const [role, setRole] = useState<KeyRole>("viewer");
  return (
    <ConfirmDialog
      title="New key"
      confirmLabel="Create key"
      disabled={!name.trim()}
      onConfirm={() => unwrap(api.keys.$post({ json: { name, role } })).then(onCreated)}
      onClose={onClose}
    >
      <Field label="Name" hint="Shown as the author of the changes it makes.">
        <Input
          autoFocus
          maxLength={100}
          placeholder="Nightly export"
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
      </Field>
      <Field label="Role" hint={describeRole(role)?.meaning}>
        <Select<KeyRole> value={role} onChange={setRole} options={KEY_ROLES} />
      </Field>
    </ConfirmDialog>
  );
}

export function CreatedKeyDialog({ created, onClose }: { created: CreatedKey; onClose(): void }) {
  const header = created.role === "peer" ? "X-Unomi-Peer: <key>" : "Authorization: Bearer <key>";
  return (
    <Dialog
      size="lg"
      title={`${created.name} is ready`}
      description="Copy the key now. Portrait cannot show it again."
      footer={
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      }
      onClose={onClose}
    >
      <SecretField label="Key" value={created.key} hint={`Send it in the header ${header}`} />
    </Dialog>
  );
}

export function RevokeKeyDialog({ id, name, onClose }: { id: string; name: string; onClose(): void }) {
  return (
    <ConfirmDialog
      danger
      title={`Revoke ${name}?`}
      description="Whatever uses this key is refused from now on. This cannot be undone."
      confirmLabel="Revoke key"
      onConfirm={() => unwrap(api.keys[":id"].$delete({ param: { id } }))}
      onClose={onClose}
    />
  );
}
