import Link from "next/link";
import { type Status, useSchedule } from "@/components/campaigns/schedule";
import { definitionHref } from "@/components/definitions/kinds";
import { useDefinition } from "@/components/definitions/queries";

const CAUTIONS: Partial<Record<Status, string>> = {
  scheduled: "It has not started yet.",
  ended: "It has ended, so no new session can reach this goal.",
  off: "It is switched off, so no new session can reach this goal.",
};

/** What belonging to a campaign means for a goal just now. */
export function CampaignHint({ id }: { id: string }) {
  const campaign = useDefinition("campaign", id).data?.definition;
  const scheduleOf = useSchedule();
  return (
    <>
      Only sessions that have entered{" "}
      <Link href={definitionHref({ kind: "campaign", id }) ?? ""} className="link underline">
        the campaign
      </Link>{" "}
      count. <span className="text-warning">{campaign && CAUTIONS[scheduleOf(campaign).status]}</span>
    </>
  );
}
