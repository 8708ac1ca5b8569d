"use client";

import { UserPlus } from "lucide-react";
import { useState } from "react";
import { SettingsFrame } from "@/components/settings/settings-frame";
import { Button } from "@/components/ui/button";
import { Card, Facts } from "@/components/ui/card";
import { Invitations, InviteDialog } from "./invitations";
import { type IssuedLink, LinkDialog } from "./link-dialog";
import { Members } from "./members";
import { MEMBER_ROLES } from "./roles";

export function TeamPage() {
  const [inviting, setInviting] = useState(false);
  const [link, setLink] = useState<IssuedLink>();
  const invite = (
    <Button variant="primary" icon={UserPlus} onClick={() => setInviting(true)}>
      Invite someone
    </Button>
  );
  return (
    <SettingsFrame actions={invite}>
      <Members onIssued={setLink} />
      <Invitations onIssued={setLink} />
      <Card title="Roles">
        <Facts facts={MEMBER_ROLES.map(({ label, meaning }) => [label, meaning])} />
      </Card>
      {inviting && <InviteDialog onIssued={setLink} onClose={() => setInviting(false)} />}
      {link && !inviting && <LinkDialog link={link} onClose={() => setLink(undefined)} />}
    </SettingsFrame>
  );
}
