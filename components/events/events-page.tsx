"use client";

import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { ExportButton } from "@/components/exports/export-dialog";
import { FilterButton, FilterEditor, useConditionFilter } from "@/components/filters/condition-filter";
import { useScope } from "@/components/scopes/use-scope";
import { Combobox } from "@/components/ui/combobox";
import { Page } from "@/components/ui/page";
import { useTab } from "@/components/ui/tabs";
import { countHint } from "@/lib/conditions/describe/event";
import { all, eventProperty, eventType as ofType } from "@/lib/conditions/wire";
import { EventStream } from "./event-stream";
import { EventTrace } from "./event-trace";
import { RefusedEvents, useRefusedEvents } from "./refused-events";
import { useEventType, Volume } from "./volume";

function Explorer() {
  const scope = useScope();
  const filter = useConditionFilter("search:event");
  const { condition } = filter;
  const [eventType, pickType] = useEventType();
  const types = useVocabulary().eventTypes.map((type) => ({ value: type.id, label: type.name, hint: countHint(type) }));
  const shown = all(
    condition,
    eventType ? ofType(eventType) : undefined,
    scope ? eventProperty("scope", "equals", scope) : undefined,
  );
  return (
    <>
      <div className="flex flex-wrap items-center gap-2.5">
        <Combobox
          label="Find an event type"
          className="w-56"
          options={[{ value: "", label: "All event types" }, ...types]}
          value={eventType ?? ""}
          onSelect={pickType}
        />
        <FilterButton filter={filter} />
        <span className="ml-auto">
          <ExportButton kind="events" condition={shown} />
        </span>
      </div>
      <FilterEditor filter={filter} />
      <Volume filter={{ scope, condition }} />
      <EventStream filter={{ scope, condition, eventType }} />
      <EventTrace />
    </>
  );
}

export function EventsPage() {
  const tabs = [
    { id: "explorer", label: "Explorer" },
    { id: "refused", label: "Refused", count: useRefusedEvents().data?.total },
  ] as const;
  const [tab] = useTab(tabs);
  return (
    <Page title="Events" tabs={tabs}>
      {tab === "explorer" ? <Explorer /> : <RefusedEvents />}
    </Page>
  );
}
