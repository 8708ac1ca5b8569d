import type { InferResponseType } from "hono/client";
import type { api } from "@/components/api/client";
import { SecretField } from "@/components/keys/secret-field";
import { Button } from "@/components/ui/button";
import { useDates } from "@/components/ui/dates";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/states";

export interface IssuedLink extends InferResponseType<typeof api.team.invitations.$post> {
  title: string;
}

function MailNotice({ mail }: Pick<IssuedLink, "mail">) {
  if (!mail) return <Notice>No mail was sent, so pass the link on yourself.</Notice>;
  if (mail.isSent) return <Notice tone="green">It has been mailed to {mail.to}.</Notice>;
  return <Notice tone="warning">It could not be mailed, so pass it on yourself. {mail.detail}</Notice>;
}

export function LinkDialog({ link, onClose }: { link: IssuedLink; onClose(): void }) {
  const dates = useDates();
  return (
    <Dialog
      size="lg"
      title={link.title}
      description="Anyone who has this link can use it, once. Portrait cannot show it again."
      footer={
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      }
      onClose={onClose}
    >
      <SecretField label="Link" value={link.url} hint={`It works until ${dates.dateTime(link.expiresAt)}.`} />
      <MailNotice mail={link.mail} />
    </Dialog>
  );
}
