import type { InferRequestType, InferResponseType } from "hono/client";
import { type ChangeEvent, useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { ConfirmDialog, DialogField } from "@/components/ui/dialog";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { toast } from "@/components/ui/toast";

export type MailSettings = InferResponseType<typeof api.mail.$get>;
type Draft = InferRequestType<typeof api.mail.$put>["json"];

const SECURITIES = [
  { value: "starttls", label: "STARTTLS", port: 587 },
  { value: "tls", label: "TLS", port: 465 },
  { value: "none", label: "None", port: 25 },
] as const;
const usualPort = (security: Draft["security"]) => SECURITIES.find(({ value }) => value === security)?.port ?? 587;

export function MailDialog({ saved, onClose }: { saved?: MailSettings & { source: "app" }; onClose(): void }) {
  const { host = "", port = 587, security = "starttls", username = "", sender = "" } = saved ?? {};
  const [draft, setDraft] = useState<Draft>({ host, port, security, username, sender });
  const text = (name: "host" | "username" | "password" | "sender") => ({
    value: draft[name] ?? "",
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => setDraft({ ...draft, [name]: target.value }),
  });

  function chooseSecurity(security: Draft["security"]) {
    setDraft({ ...draft, security, port: draft.port === usualPort(draft.security) ? usualPort(security) : draft.port });
  }

  async function save() {
    await unwrap(api.mail.$put({ json: { ...draft, password: draft.password || undefined } }));
    toast.success("Saved the mail server");
  }

  return (
    <ConfirmDialog title="Mail server" confirmLabel="Save mail server" onConfirm={save} onClose={onClose}>
      <DialogField name="host" label="Host">
        <Input autoFocus required placeholder="smtp.example.com" {...text("host")} />
      </DialogField>
      <div className="grid grid-cols-2 gap-3.5">
        <DialogField name="security" label="Encryption">
          <Select value={draft.security} options={SECURITIES} onChange={chooseSecurity} />
        </DialogField>
        <DialogField name="port" label="Port">
          <Input
            required
            type="number"
            min={1}
            max={65_535}
            value={draft.port || ""}
            onChange={({ target }) => setDraft({ ...draft, port: target.valueAsNumber })}
          />
        </DialogField>
        <DialogField name="username" label="Username">
          <Input autoComplete="off" placeholder="If it needs one" {...text("username")} />
        </DialogField>
        <DialogField name="password" label="Password">
          <Input
            type="password"
            autoComplete="new-password"
            placeholder={saved?.hasPassword ? "Unchanged" : ""}
            {...text("password")}
          />
        </DialogField>
      </div>
      <DialogField name="sender" label="Sender" hint="For a mail that names none of its own.">
        <Input required placeholder="Shop <hello@example.com>" {...text("sender")} />
      </DialogField>
    </ConfirmDialog>
  );
}
