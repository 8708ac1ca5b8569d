import { Play as PlayIcon, RotateCcw, X } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { definitionHref } from "@/components/definitions/kinds";
import { eventDetail, eventIcon } from "@/components/events/describe-event";
import { Consequence } from "@/components/events/rule-run";
import { useNames } from "@/components/properties/use-names";
import { Effects } from "@/components/rules/effects";
import { EventFields, type Typed, valuesOf } from "@/components/rules/trying/event-fields";
import { IconTile } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { formatNumber } from "@/components/ui/format";
import { Skeleton } from "@/components/ui/states";
import { nameOfEventType } from "@/lib/conditions/vocabulary";
import type { Properties } from "@/lib/model/json";
import type { Play } from "@/lib/services/personas/play";

type Step = Play["steps"][number];

function Trace({ runs, moves, scores, refusals }: Step) {
  const names = useNames();
  return (
    <>
      {runs.map(({ ruleId, after, effects }, index) => (
        <Consequence key={index}>
          Rule{" "}
          <Link href={definitionHref({ kind: "rule", id: ruleId }) ?? "/rules"} prefetch={false} className="link">
            {names.definition("rule", ruleId)}
          </Link>
          {after && `, set off by “${names.eventType(after)}”`}
          <Effects effects={effects} />
        </Consequence>
      ))}
      {moves.map(({ segmentId, joined }, index) => (
        <Consequence key={index}>
          {joined ? "Joined" : "Left"} “{names.definition("segment", segmentId)}”
        </Consequence>
      ))}
      {scores.map(({ planId, from, to }) => (
        <Consequence key={planId}>
          {names.definition("scoring", planId)}: {formatNumber(from)} → {formatNumber(to)}
        </Consequence>
      ))}
      {refusals.map((reason) => (
        <Consequence key={reason} failed>
          {reason}
        </Consequence>
      ))}
      {runs.length + moves.length + scores.length === 0 && (
        <Consequence>None of your rules ran, and no segment or score changed.</Consequence>
      )}
    </>
  );
}

function EventDialog({ start, onPlay, onClose }: { start: Typed; onPlay(typed: Typed): void; onClose(): void }) {
  const [typed, setTyped] = useState(start);
  return (
    <ConfirmDialog title="Play an event" confirmLabel="Play" onConfirm={() => onPlay(typed)} onClose={onClose}>
      <EventFields typed={typed} onChange={setTyped} />
    </ConfirmDialog>
  );
}

interface PlayCardProps {
  events: Properties[];
  /** What each of them set off, once that is known. */
  steps: Step[] | undefined;
  onChange(events: Properties[]): void;
}

export function PlayCard({ events, steps, onChange }: PlayCardProps) {
  const vocabulary = useVocabulary();
  const [isAdding, setAdding] = useState(false);
  const [last, setLast] = useState<Typed>({ eventType: "view", "target.properties.pageInfo.pagePath": "/" });

  function play(typed: Typed) {
    setLast(typed);
    onChange([...events, valuesOf(typed, vocabulary)]);
  }

  const actions = (
    <>
      {events.length > 0 && (
        <Button variant="ghost" size="sm" icon={RotateCcw} onClick={() => onChange([])}>
          Start again
        </Button>
      )}
      <Button size="sm" icon={PlayIcon} onClick={() => setAdding(true)}>
        Play an event
      </Button>
    </>
  );
  return (
    <Card flush title="What would happen" actions={actions}>
      {events.length === 0 && (
        <p className="p-3.5 text-muted">
          Play events at this persona to watch your rules, segments and scores respond. Nothing is stored or sent.
        </p>
      )}
      <ol aria-label="Played events" className="divide-y">
        {events.map(({ eventType }, index) => {
          const step = steps?.[index];
          const name = nameOfEventType(String(eventType));
          return (
            <li key={index} className="flex items-start gap-2.5 py-2.5 pr-2 pl-3.5">
              <IconTile icon={eventIcon(String(eventType))} tone="violet" />
              <div className="flex min-w-0 grow flex-col gap-1.5">
                <p className="truncate">
                  <span className="font-medium">{name}</span>{" "}
                  <span className="text-muted">{step && eventDetail(step.event)}</span>
                </p>
                {step ? <Trace {...step} /> : <Skeleton className="h-4 w-1/2" />}
              </div>
              <IconButton icon={X} label={`Take back ${name}`} onClick={() => onChange(events.toSpliced(index, 1))} />
            </li>
          );
        })}
      </ol>
      {isAdding && <EventDialog start={last} onPlay={play} onClose={() => setAdding(false)} />}
    </Card>
  );
}
