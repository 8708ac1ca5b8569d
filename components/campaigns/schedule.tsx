import { Badge, type Tone } from "@/components/ui/badge";
import { datesIn, useDates } from "@/components/ui/dates";
import { type Campaign, spanOfCampaign } from "@/lib/model/definitions";

export const STATUSES = {
  running: { label: "Running", tone: "green" },
  scheduled: { label: "Scheduled", tone: "blue" },
  ended: { label: "Ended", tone: "neutral" },
  off: { label: "Switched off", tone: "neutral" },
} satisfies Record<string, { label: string; tone: Tone }>;

export type Status = keyof typeof STATUSES;
export type Schedule = ReturnType<typeof spanOfCampaign> & { status: Status };

function statusOf(enabled: boolean, start = -Infinity, end = Infinity): Status {
  if (end <= Date.now()) return "ended";
  if (!enabled) return "off";
  return start > Date.now() ? "scheduled" : "running";
}

/** Gives a function that tells when a campaign runs. One without a zone uses the workspace's. */
export function useSchedule() {
  const { timeZone } = useDates();
  return (campaign: Campaign): Schedule => {
    const span = spanOfCampaign(campaign, timeZone);
    return { ...span, status: statusOf(campaign.metadata.enabled, span.start, span.end) };
  };
}

export function describeDates({ start, end, timeZone }: Schedule): string {
  const { date } = datesIn(timeZone);
  if (start === undefined) return end === undefined ? "No dates" : `Until ${date(end)}`;
  return end === undefined ? `From ${date(start)}` : `${date(start)} to ${date(end)}`;
}

export const StatusBadge = ({ status }: { status: Status }) => (
  <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>
);
