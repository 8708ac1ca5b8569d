import clsx from "clsx";
import { FlaskConical, X } from "lucide-react";
import { useState } from "react";
import { EventPerson } from "@/components/events/event-trace";
import { PeriodSelect } from "@/components/events/period";
import { useNames } from "@/components/properties/use-names";
import { Button, IconButton } from "@/components/ui/button";
import { formatNumber, plural } from "@/components/ui/format";
import { Loaded } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import type { Rule } from "@/lib/model/definitions";
import { Effects } from "../effects";
import type { LiveRehearsal } from "../queries";
import { TrialDialog } from "./trial-dialog";

type Result = NonNullable<LiveRehearsal["data"]>;

const PEOPLE_AT_A_TIME = 50;

function Caveats({ total, tried, matched, runs, unkept }: Result) {
  const names = useNames();
  const caveats = [
    "Profiles are taken as they are now, not as they were then.",
    total > tried && `Only the newest ${formatNumber(tried)} of ${plural(total, "event")} were tried.`,
    matched > runs && `Its limits held back ${plural(matched - runs, "run")}.`,
    ...unkept.map((type) => `“${names.eventType(type)}” is never stored, so try it with one typed event.`),
  ];
  return <p className="text-muted text-xs">{caveats.filter(Boolean).join(" ")}</p>;
}

function Outcome(result: Result) {
  const { runs, people } = result;
  const [limit, setLimit] = useState(PEOPLE_AT_A_TIME);
  return (
    <>
      <div className="px-3.5 pb-2">
        <p role="status">
          It would have run {plural(runs, "time")} for {plural(people.length, "person", "people")}. Nothing was changed
          or sent.
        </p>
        <Caveats {...result} />
      </div>
      <ul aria-label="People it would have reached" className="max-h-[22dvh] overflow-y-auto">
        {people.slice(0, limit).map(({ profileId, person, effects, lastAt }) => (
          <li key={profileId} className="grid grid-cols-[8.5rem_minmax(0,1fr)_auto] gap-3 border-t px-3.5 py-2">
            <EventPerson person={person} />
            <Effects effects={effects} />
            <Time value={lastAt} format="dateTime" className="pt-0.5 text-muted text-xs" />
          </li>
        ))}
        {people.length > limit && (
          <li className="border-t p-1.5">
            <Button variant="link" size="sm" onClick={() => setLimit(limit + PEOPLE_AT_A_TIME)}>
              Show more
            </Button>
          </li>
        )}
      </ul>
    </>
  );
}

interface StripProps {
  draft: Rule;
  canRun: boolean;
  /** Set while the rule is being tried on past events. */
  rehearsal?: LiveRehearsal;
  onClose(): void;
}

/** Stands below the canvas, and follows the draft as it is edited. */
export function RehearsalStrip({ draft, canRun, rehearsal, onClose }: StripProps) {
  const [isTrial, setTrial] = useState(false);
  const invitation = canRun ? "Trying a rule changes and sends nothing." : "Finish the steps to try or save the rule.";
  return (
    <section aria-label="Rehearsal" className="shrink-0 border-t bg-surface">
      <div className="flex min-h-11 items-center gap-2 pr-2 pl-3.5">
        {rehearsal && canRun ? (
          <>
            <h2 className="font-semibold">Tried on past events</h2>
            <PeriodSelect variant="soft" />
          </>
        ) : (
          <p className="text-muted text-xs">{invitation}</p>
        )}
        <Button size="sm" icon={FlaskConical} className="ml-auto" disabled={!canRun} onClick={() => setTrial(true)}>
          Try one event
        </Button>
        {rehearsal && <IconButton icon={X} label="Close the rehearsal" onClick={onClose} />}
      </div>
      {rehearsal && canRun && (
        <div aria-busy={rehearsal.isStale} className={clsx(rehearsal.isStale && "opacity-50")}>
          <Loaded query={rehearsal}>{(result) => <Outcome {...result} />}</Loaded>
        </div>
      )}
      {isTrial && <TrialDialog draft={draft} onClose={() => setTrial(false)} />}
    </section>
  );
}
