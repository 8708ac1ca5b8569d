import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { ConfirmDialog, DialogField } from "@/components/ui/dialog";
import { Input } from "@/components/ui/input";
import { toast } from "@/components/ui/toast";

function CurrentPassword({ value, onChange }: { value: string; onChange(value: string): void }) {
  return (
    <DialogField name="currentPassword" label="Current password">
      <Input
        required
        type="password"
        autoComplete="current-password"
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </DialogField>
  );
}

export function PasswordDialog({ onClose }: { onClose(): void }) {
  const [currentPassword, setCurrentPassword] = useState("");
  const [password, setPassword] = useState("");
  async function save() {
    await unwrap(api.account.password.$put({ json: { currentPassword, password } }));
    toast.success("Changed your password");
  }
  return (
    <ConfirmDialog
      title="Change your password"
      description="This signs you out everywhere else."
      confirmLabel="Change password"
      onConfirm={save}
      onClose={onClose}
    >
      <CurrentPassword value={currentPassword} onChange={setCurrentPassword} />
      <DialogField name="password" label="New password" hint="At least 8 characters.">
        <Input
          required
          type="password"
          autoComplete="new-password"
          value={password}
          onChange={({ target }) => setPassword(target.value)}
        />
      </DialogField>
    </ConfirmDialog>
  );
}

export function EmailDialog({ saved = "", onClose }: { saved?: string; onClose(): void }) {
  const [currentPassword, setCurrentPassword] = useState("");
  const [email, setEmail] = useState(saved);
  async function save() {
    await unwrap(api.account.email.$put({ json: { currentPassword, email: email.trim() || null } }));
    toast.success("Saved your email address");
  }
  return (
    <ConfirmDialog
      title="Your email address"
      description="If you forget your password, a link to choose a new one goes there."
      confirmLabel="Save address"
      onConfirm={save}
      onClose={onClose}
    >
      <DialogField name="email" label="Email">
        <Input type="email" autoComplete="email" value={email} onChange={({ target }) => setEmail(target.value)} />
      </DialogField>
      <CurrentPassword value={currentPassword} onChange={setCurrentPassword} />
    </ConfirmDialog>
  );
}
