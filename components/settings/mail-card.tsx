import { useQuery } from "@tanstack/react-query";
import { Send } from "lucide-react";
import { useState } from "react";
import { useAccount } from "@/components/accounts/requests";
import { api, unwrap } from "@/components/api/client";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, Facts } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Loaded } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import { MailDialog, type MailSettings } from "./mail-dialog";

function TestDialog({ onClose }: { onClose(): void }) {
  const [to, setTo] = useState(useAccount().data?.email ?? "");
  async function send() {
    const { result, detail } = await unwrap(api.mail.test.$post({ json: { to } }));
    if (result !== "delivered") throw new Error(`The mail was not sent: ${detail}`);
    toast.success(`The mail server took the mail for ${to}`);
  }
  return (
    <ConfirmDialog title="Send a test" confirmLabel="Send" disabled={!to.trim()} onConfirm={send} onClose={onClose}>
      <Field label="To">
        <Input autoFocus type="email" value={to} onChange={({ target }) => setTo(target.value)} />
      </Field>
    </ConfirmDialog>
  );
}

function MailServer({ settings }: { settings: MailSettings }) {
  const [dialog, setDialog] = useState<"edit" | "test" | "remove">();
  const close = () => setDialog(undefined);
  return (
    <div className="flex flex-col gap-3.5">
      {settings.source !== "none" && (
        <Facts
          facts={[
            ["Server", settings.source === "app" ? `${settings.host}:${settings.port}` : settings.host],
            ["Sender", settings.sender ?? "Each mail must name its own"],
          ]}
        />
      )}
      <div className="flex flex-wrap gap-2.5">
        {settings.source === "none" ? (
          <Button onClick={() => setDialog("edit")}>Add a mail server</Button>
        ) : (
          <Button icon={Send} onClick={() => setDialog("test")}>
            Send a test
          </Button>
        )}
        {settings.source === "app" && (
          <>
            <Button onClick={() => setDialog("edit")}>Change</Button>
            <Button onClick={() => setDialog("remove")}>Remove</Button>
          </>
        )}
      </div>
      {dialog === "edit" && <MailDialog saved={settings.source === "app" ? settings : undefined} onClose={close} />}
      {dialog === "test" && <TestDialog onClose={close} />}
      {dialog === "remove" && (
        <ConfirmDialog
          danger
          title="Remove the mail server?"
          description="Mails from rules fail until there is another, and nobody can ask for a password reset."
          confirmLabel="Remove"
          onConfirm={() => unwrap(api.mail.$delete())}
          onClose={close}
        />
      )}
    </div>
  );
}

export function MailCard() {
  const query = useQuery({ queryKey: ["mail"], queryFn: () => unwrap(api.mail.$get()) });
  return (
    <Card title="Mail" note={query.data?.source === "environment" && <Badge>Set by PORTRAIT_SMTP_URL</Badge>}>
      <p className="mb-3.5 text-muted">The server that sends the mails of rules, invitations and password resets.</p>
      <Loaded query={query}>{(settings) => <MailServer settings={settings} />}</Loaded>
    </Card>
  );
}
