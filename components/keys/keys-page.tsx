"use client";

import { Plus } from "lucide-react";
import { useState } from "react";
import { SettingsFrame } from "@/components/settings/settings-frame";
import { Button } from "@/components/ui/button";
import { type CreatedKey, CreatedKeyDialog, NewKeyDialog } from "./key-dialogs";
import { KeyTable } from "./key-table";
import { SigningSecret } from "./signing-secret";

export function KeysPage() {
  const [creating, setCreating] = useState(false);
  const [created, setCreated] = useState<CreatedKey>();
  const newKey = (
    <Button variant="primary" icon={Plus} onClick={() => setCreating(true)}>
      New key
    </Button>
  );
  return (
    <SettingsFrame actions={newKey}>
      <KeyTable />
      <SigningSecret />
      {creating && <NewKeyDialog onCreated={setCreated} onClose={() => setCreating(false)} />}
      {created && !creating && <CreatedKeyDialog created={created} onClose={() => setCreated(undefined)} />}
    </SettingsFrame>
  );
}
