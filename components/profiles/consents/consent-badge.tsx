import { Badge } from "@/components/ui/badge";
import { useDates } from "@/components/ui/dates";
import { parseInstant } from "@/lib/model/instant";
import type { Consent } from "@/lib/model/profile";

export const CONSENT_WORDS = { GRANTED: "Granted", DENIED: "Denied", REVOKED: "Withdrew" };

export function ConsentBadge({ consent: { status, revokeDate } }: { consent: Pick<Consent, "status" | "revokeDate"> }) {
  const dates = useDates();
  const end = parseInstant(revokeDate);
  if (status !== "GRANTED") return <Badge>{status === "DENIED" ? "Denied" : "Withdrawn"}</Badge>;
  if (end === undefined) return <Badge tone="accent">Granted</Badge>;
  if (end <= Date.now()) return <Badge tone="warning">Expired {dates.date(end)}</Badge>;
  return <Badge tone="accent">Granted until {dates.date(end)}</Badge>;
}
