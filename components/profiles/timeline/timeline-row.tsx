import clsx from "clsx";
import { ChartPie, ChevronRight, GitMerge, type LucideIcon, ShieldCheck, ShieldX, Workflow } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import { eventDetail, eventIcon } from "@/components/events/describe-event";
import { openTrace } from "@/components/events/event-trace";
import { RuleRunLines } from "@/components/events/rule-run";
import { useNames } from "@/components/properties/use-names";
import { IconTile, type Tone } from "@/components/ui/badge";
import { Time } from "@/components/ui/time";
import { CONSENT_WORDS } from "../consents/consent-badge";
import { MergeSentence } from "../merging/merge-sentence";
import type { Entry, EventEntry } from "./group-entries";

interface RowProps {
  icon: LucideIcon;
  tone: Tone;
  at: string;
  /** Lines under the row. */
  below?: ReactNode;
  children: ReactNode;
}

function Row({ icon, tone, at, below, children }: RowProps) {
  return (
    <li className="border-t px-3.5 py-2.25">
      <div className="flex items-start gap-1.5">
        <IconTile icon={icon} tone={tone} />
        <div className="wrap-anywhere min-w-0 grow leading-5.5">{children}</div>
        <Time value={at} format="time" className="pl-2 text-muted text-xs/5.5" />
      </div>
      <div className="mt-2 flex flex-col gap-1.5 pl-7 empty:hidden">{below}</div>
    </li>
  );
}

const Aside = ({ children }: { children: ReactNode }) => <span className="ml-1 text-muted">{children}</span>;
const CLICKABLE = "rounded-sm text-left hover:text-accent";

function EventRow({ entry: { event, runs, at } }: { entry: EventEntry }) {
  const names = useNames();
  const isGoal = event.eventType === "goal";
  const name = event.eventType === "view" ? "Viewed" : names.eventType(event.eventType);
  return (
    <Row
      icon={eventIcon(event.eventType)}
      tone={isGoal ? "orange" : "violet"}
      at={at}
      below={runs.map((run) => <RuleRunLines key={run.id} run={run} />)}
    >
      <button type="button" className={CLICKABLE} onClick={() => openTrace(event.itemId)}>
        {isGoal ? (
          <>
            Reached the goal <strong>{names.definition("goal", String(event.target?.itemId))}</strong>
          </>
        ) : (
          <>
            <strong>{name}</strong> <Aside>{eventDetail(event)}</Aside>
          </>
        )}
      </button>
    </Row>
  );
}

function LikeEventsRow({ first: { event, at }, entries }: { first: EventEntry; entries: EventEntry[] }) {
  const names = useNames();
  const [open, setOpen] = useState(false);
  const detail = eventDetail(event);
  const [name, unit] = event.eventType === "view" ? ["Viewed", "pages"] : [names.eventType(event.eventType), "times"];
  const lines = entries.map((entry) => (
    <button
      key={entry.key}
      type="button"
      className={clsx(CLICKABLE, "flex justify-between gap-3 text-muted text-xs")}
      onClick={() => openTrace(entry.event.itemId)}
    >
      <span className="truncate">{eventDetail(entry.event) || name}</span>
      <Time value={entry.at} format="time" />
    </button>
  ));
  return (
    <Row icon={eventIcon(event.eventType)} tone="violet" at={at} below={open && lines}>
      <button type="button" aria-expanded={open} className={CLICKABLE} onClick={() => setOpen(!open)}>
        <strong>{name}</strong> {entries.length} {unit}{" "}
        {detail && <Aside>{`${detail} and ${entries.length - 1} more`}</Aside>}
        <ChevronRight className={clsx("ml-1 inline size-3.5 text-muted", open && "rotate-90")} />
      </button>
    </Row>
  );
}

export function TimelineRow({ profileId, entries }: { profileId: string; entries: [Entry, ...Entry[]] }) {
  const names = useNames();
  const [entry] = entries;
  switch (entry.kind) {
    case "event":
      if (entries.length === 1) return <EventRow entry={entry} />;
      return <LikeEventsRow first={entry} entries={entries.filter((one) => one.kind === "event")} />;
    case "membership":
      return (
        <Row icon={ChartPie} tone={entry.joined ? "green" : "neutral"} at={entry.at}>
          {entry.joined ? "Joined" : "Left"}{" "}
          <Link href={`/segments/${encodeURIComponent(entry.segmentId)}`} prefetch={false} className={CLICKABLE}>
            <strong>{names.definition("segment", entry.segmentId)}</strong>
          </Link>
        </Row>
      );
    case "consent": {
      const { status, typeIdentifier, scope } = entry.consent;
      const granted = status === "GRANTED";
      return (
        <Row icon={granted ? ShieldCheck : ShieldX} tone={granted ? "green" : "neutral"} at={entry.at}>
          {CONSENT_WORDS[status]} <strong>{names.consent(typeIdentifier)}</strong> <Aside>{scope}</Aside>
        </Row>
      );
    }
    case "merge":
      return (
        <Row icon={GitMerge} tone="blue" at={entry.at}>
          <MergeSentence profileId={profileId} merge={entry.merge} />
        </Row>
      );
    case "rule":
      return (
        <Row icon={Workflow} tone="orange" at={entry.at} below={<RuleRunLines run={entry.run} />}>
          <strong>{names.eventType(entry.run.eventType)}</strong>
        </Row>
      );
  }
}
