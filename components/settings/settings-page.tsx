"use client";

import { AllowedOrigins } from "@/components/scopes/allowed-origins";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import { MailCard } from "./mail-card";
import { RetentionCard } from "./retention-card";
import { SettingsFrame } from "./settings-frame";
import { TimeZoneCard } from "./time-zone-card";

export function SettingsPage() {
  return (
    <SettingsFrame>
      <div className="flex max-w-3xl flex-col gap-3.5">
        <TimeZoneCard />
        <MailCard />
        <RetentionCard />
        <AllowedOrigins scopeId={SYSTEM_SCOPE} />
      </div>
    </SettingsFrame>
  );
}
