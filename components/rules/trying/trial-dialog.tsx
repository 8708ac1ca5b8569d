import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { ExplanationList } from "@/components/conditions/explanation";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { eventDetail } from "@/components/events/describe-event";
import { displayName, type Person } from "@/components/profiles/identity";
import { PersonChoice } from "@/components/profiles/person-choice";
import { useNames } from "@/components/properties/use-names";
import type { Tone } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Loaded, Notice, SkeletonRows } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Rule } from "@/lib/model/definitions";
import type { Event } from "@/lib/model/event";
import type { Properties } from "@/lib/model/json";
import type { Trial, Verdict } from "@/lib/services/rules/trial";
import { Effects } from "../effects";
import { behaviourOf } from "../queries";
import { EventFields, valuesOf } from "./event-fields";

type Examples = InferResponseType<typeof api.rules.examples.$post>;
type Subject = { event: Event } | { fields: Properties; profileId?: string };

const VERDICTS: Record<Verdict, [Tone, string]> = {
  runs: ["green", "The rule would run."],
  heldBack: ["warning", "The event matches, but the rule has already run for this person as often as it may."],
  noMatch: ["warning", "The rule would not run. The crosses below say why."],
  otherScope: ["warning", "The rule would not run, as it hears only the events of its own scope."],
  neverFires: ["warning", "This rule can never run, as no event sets it off."],
};

function Result({ rule, subject }: { rule: Properties; subject: Subject }) {
  const json = { rule, ...subject };
  const { data, error } = useQuery<Trial>({
    queryKey: ["rules", "trial", json],
    queryFn: ({ signal }) => unwrap(api.rules.trial.$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
  });
  if (error) return <Notice tone="danger">{error.message}</Notice>;
  if (!data) return <SkeletonRows />;
  const [tone, sentence] = VERDICTS[data.verdict];
  return (
    <>
      <div role="status">
        <Notice tone={tone}>{sentence}</Notice>
      </div>
      {data.verdict === "runs" && <Effects effects={data.effects} />}
      {data.explanation && <ExplanationList explanation={data.explanation} place="rule" />}
    </>
  );
}

function PastEvents({
  events,
  picked,
  onPick,
}: Pick<Examples, "events"> & { picked: number; onPick(index: number): void }) {
  const names = useNames();
  return (
    <ul aria-label="Recent events" className="max-h-96 divide-y overflow-y-auto rounded-lg border">
      {events.map(({ event, person }, index) => (
        <li key={event.itemId}>
          <button
            type="button"
            aria-pressed={index === picked}
            className="block w-full px-3 py-2 text-left -outline-offset-2 hover:bg-canvas aria-pressed:bg-accent-soft"
            onClick={() => onPick(index)}
          >
            <span className="flex justify-between gap-3">
              <span className="truncate">{person ? displayName(person) : "Anonymous"}</span>
              <Time value={event.timeStamp} format="dateTime" className="shrink-0 text-muted text-xs" />
            </span>
            <span className="block truncate text-muted text-xs">
              {[names.eventType(event.eventType), eventDetail(event)].filter(Boolean).join(" · ")}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}

function Bench({ rule, examples: { events, fields } }: { rule: Properties; examples: Examples }) {
  const vocabulary = useVocabulary();
  const [isTyping, setTyping] = useState(events.length === 0);
  const [picked, setPicked] = useState(0);
  const [typed, setTyped] = useState(fields);
  const [person, setPerson] = useState<Person>();
  const settled = useDebounced(typed);
  const event = isTyping ? undefined : events[picked]?.event;
  const subject = event ? { event } : { fields: valuesOf(settled, vocabulary), profileId: person?.itemId };
  return (
    <div className="grid min-h-72 gap-5 md:grid-cols-2">
      <div className="flex min-w-0 flex-col gap-3">
        <div className="flex gap-2">
          <Button size="sm" aria-pressed={!isTyping} disabled={events.length === 0} onClick={() => setTyping(false)}>
            Pick a recent one
          </Button>
          <Button size="sm" aria-pressed={isTyping} onClick={() => setTyping(true)}>
            Type one
          </Button>
        </div>
        {isTyping ? (
          <>
            <div className="flex items-center gap-2">
              Sent by <PersonChoice person={person} nobody="A new visitor" onChange={setPerson} />
            </div>
            <EventFields typed={typed} onChange={setTyped} />
          </>
        ) : (
          <PastEvents events={events} picked={picked} onPick={setPicked} />
        )}
      </div>
      <section aria-label="What would happen" className="flex min-w-0 flex-col gap-3">
        <Result rule={rule} subject={subject} />
      </section>
    </div>
  );
}

export function TrialDialog({ draft, onClose }: { draft: Rule; onClose(): void }) {
  const rule = behaviourOf(draft);
  const query = useQuery({
    queryKey: ["rules", "examples", rule],
    queryFn: ({ signal }) => unwrap(api.rules.examples.$post({ json: { rule } }, { init: { signal } })),
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  return (
    <Dialog
      size="xl"
      title="Try one event"
      description="The person is taken as they are now. Nothing is changed or sent."
      onClose={onClose}
    >
      <Loaded query={query}>{(examples) => <Bench rule={rule} examples={examples} />}</Loaded>
    </Dialog>
  );
}
