import { useQuery } from "@tanstack/react-query";
import clsx from "clsx";
import { CircleCheck, Radio } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { eventDetail, eventIcon } from "@/components/events/describe-event";
import { EventPerson } from "@/components/events/event-trace";
import { useNames } from "@/components/properties/use-names";
import { IconTile } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import { eventProperty } from "@/lib/conditions/wire";

const EVENTS_SHOWN = 5;
/** Also keeps the search from reading every stored event while there is none to find. */
const LATELY = eventProperty("timeStamp", "greaterThan", { propertyValueDateExpr: "now-1h" });

/** Listens for a site, and turns green when it is heard. */
export function FirstEvent({ scope }: { scope: string }) {
  const names = useNames();
  const json = { scope, condition: LATELY };
  const { data, error } = useQuery({
    queryKey: ["events", "search", json],
    queryFn: ({ signal }) => unwrap(api.events.search.$post({ json }, { init: { signal } })),
    refetchInterval: 1500,
  });
  const events = data?.events.slice(0, EVENTS_SHOWN) ?? [];
  const isHeard = events.length > 0;
  const Icon = isHeard ? CircleCheck : Radio;
  return (
    <Card flush aria-label="Events from your site" className={clsx(isHeard && "border-green")}>
      <div className={clsx("flex flex-wrap items-center gap-3 p-3.5", isHeard && "bg-green-tint")}>
        <Icon className={clsx("size-6", isHeard ? "text-green" : "text-muted motion-safe:animate-pulse")} />
        <div role="status" className="wrap-anywhere min-w-0 grow basis-48">
          <p className={clsx("font-semibold", isHeard && "text-green")}>
            {isHeard ? `Portrait is hearing from ${scope}` : `Waiting for an event from ${scope}`}
          </p>
          <p className="text-ink-soft text-xs">
            {isHeard
              ? "Each visitor now gets a profile."
              : "None in the last hour. Open a page that has the tag, and this turns green."}
          </p>
        </div>
        {isHeard && (
          <ButtonLink variant="primary" needs="definitions:write" href="/segments/new">
            Build a segment
          </ButtonLink>
        )}
      </div>
      {error && (
        <div className="px-3.5 pb-3.5">
          <Notice tone="danger">{error.message}</Notice>
        </div>
      )}
      {isHeard && (
        <ul>
          {events.map(({ event, person }) => (
            <li key={event.itemId} className="flex items-center gap-2.5 border-t px-3.5 py-2">
              <IconTile icon={eventIcon(event.eventType)} tone="violet" />
              <span className="truncate font-medium">{names.eventType(event.eventType)}</span>
              <span className="min-w-0 flex-1 truncate text-muted">{eventDetail(event)}</span>
              <EventPerson person={person} />
              <Time value={event.timeStamp} format="time" className="text-muted text-xs" />
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
