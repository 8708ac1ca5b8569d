import { useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import Link from "next/link";
import { api, byId, unwrap } from "@/components/api/client";
import { displayName, type Person, profileHref } from "@/components/profiles/identity";
import { useNames } from "@/components/properties/use-names";
import { Facts } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { JsonViewer } from "@/components/ui/json-editor";
import { Loaded } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import { eventFacts } from "./describe-event";
import { Consequence, RuleRunLines } from "./rule-run";

type Trace = InferResponseType<(typeof api.events)[":id"]["trace"]["$get"]>;

/** Opens the `EventTrace` of the page. */
export const openTrace = (eventId: string) => setUrlParams({ event: eventId });

export function EventPerson({ person }: { person?: Person }) {
  if (!person) return <span className="text-muted">Anonymous</span>;
  return (
    <Link
      href={profileHref(person.itemId)}
      prefetch={false}
      className="block max-w-56 truncate hover:text-accent hover:underline"
    >
      {displayName(person)}
    </Link>
  );
}

function TraceContent({ event, person, runs, memberships }: Trace) {
  const names = useNames();
  return (
    <>
      <Facts
        facts={[
          ["Person", <EventPerson key="person" person={person} />],
          ["Time", <Time key="time" value={event.timeStamp} format="dateTime" />],
          ["Scope", event.scope ?? "None"],
          ...eventFacts(event),
        ]}
      />
      <section aria-label="What it caused" className="flex flex-col gap-1.5 rounded-lg border bg-canvas p-3">
        <h3 className="font-semibold text-label">What it caused</h3>
        {runs.length === 0 && <p className="text-muted text-xs">None of your rules ran on this event.</p>}
        {runs.map((run) => (
          <RuleRunLines key={run.id} run={run} />
        ))}
        {memberships.map(({ segmentId, joined }) => (
          <Consequence key={`${segmentId}${joined}`}>
            {joined ? "Joined" : "Left"} “{names.definition("segment", segmentId)}” at the same moment
          </Consequence>
        ))}
      </section>
      <details>
        <summary className="link w-fit text-xs">JSON</summary>
        <div className="mt-2">
          <JsonViewer label="The event as JSON" value={event} />
        </div>
      </details>
    </>
  );
}

/** The event named by `?event=`, with what it caused. */
export function EventTrace() {
  const names = useNames();
  const [id, setId] = useUrlState("event");
  const query = useQuery({
    queryKey: ["events", "trace", id],
    queryFn: () => unwrap(api.events[":id"].trace.$get(byId(id))),
    enabled: id !== "",
  });
  if (!id) return null;
  return (
    <Dialog
      size="lg"
      title={query.data ? names.eventType(query.data.event.eventType) : "Event"}
      onClose={() => setId("")}
    >
      <Loaded query={query}>{(trace) => <TraceContent {...trace} />}</Loaded>
    </Dialog>
  );
}
