import clsx from "clsx";
import type { ReactNode } from "react";
import { hasStatus } from "@/components/api/client";
import { knownName } from "@/components/profiles/identity";
import { PersonLabel } from "@/components/profiles/person-link";
import { Facts } from "@/components/ui/card";
import { formatNumber, plural } from "@/components/ui/format";
import { PanelSection } from "@/components/ui/page";
import { Loaded, Notice } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import type { Draft } from "./draft";
import { propertyPath } from "./property-names";
import type { Preview, usePreview } from "./queries";
import { valueText } from "./words";

const VALUES_SHOWN = 4;

function Counts({ draft: { plan, survey }, preview }: { draft: Draft; preview: Preview }) {
  const { counts, rows, knownPeople, wasImportedBefore } = preview;
  const isEvents = plan.kind === "events";
  const rest: [string, number][] = isEvents
    ? [
        ["New people", counts.created],
        ["Known people", knownPeople],
      ]
    : [
        ["Updated", counts.updated],
        ["Already up to date", counts.unchanged],
      ];
  const facts = [...rest, ["Rows rejected", counts.rejected] as const];
  return (
    <PanelSection title="If you import">
      <p role="status" className="font-semibold text-2xl tabular-nums tracking-tight">
        {isEvents ? plural(counts.imported, "event") : plural(counts.created, "new person", "new people")}
      </p>
      {rows < survey.rows && (
        <p className="-mt-2 text-muted text-xs">
          in the first {formatNumber(rows)} of {plural(survey.rows, "row")}
        </p>
      )}
      <Facts facts={facts.map(([name, count]) => [name, formatNumber(count)])} />
      {counts.consentsNotRevived > 0 && (
        <Notice>{plural(counts.consentsNotRevived, "consent")} will stay withdrawn, although the file says yes.</Notice>
      )}
      {wasImportedBefore && (
        <Notice>This file has been imported before. Rows that are already in are not doubled.</Notice>
      )}
    </PanelSection>
  );
}

const Samples = ({ title, items }: { title: string; items: ReactNode[] }) =>
  items.length > 0 && (
    <PanelSection title={title}>
      <ul className="flex flex-col gap-3">{items}</ul>
    </PanelSection>
  );

const Detail = ({ children }: { children: ReactNode }) => (
  <p className="wrap-anywhere line-clamp-3 text-muted text-xs">{children}</p>
);

function Outcome({ draft, preview }: { draft: Draft; preview: Preview }) {
  const { plan, survey, choices } = draft;
  function nameOf(key: string): string {
    const path = propertyPath(key);
    const known = plan.kind === "profiles" && choices.properties.find(({ id }) => id === key)?.name;
    return known || survey.columns[plan.columns.findIndex(({ property }) => property === path)]?.header || key;
  }
  const summary = (properties: object) =>
    Object.entries(properties)
      .map(([key, value]) => `${nameOf(key)}: ${valueText(value)}`)
      .join(" · ");

  const errors = preview.errors.map(({ position, line, message }) => (
    <li key={position}>
      Line {formatNumber(line)}
      <Detail>{message}</Detail>
    </li>
  ));
  const updated = preview.updated.map((person) => (
    <li key={person.itemId} className="flex flex-col gap-1">
      <PersonLabel person={person} />
      {person.changes.slice(0, VALUES_SHOWN).map(({ name, before, after }) => (
        <Detail key={name}>
          {nameOf(name)}: {before != null && <del className="mr-1">{valueText(before)}</del>}
          <ins className="text-ink no-underline">{valueText(after)}</ins>
        </Detail>
      ))}
    </li>
  ));
  const created = preview.created.map((person) => (
    <li key={person.itemId}>
      {knownName(person) ? (
        <PersonLabel person={person} />
      ) : (
        <Detail>{summary(person.properties) || person.itemId}</Detail>
      )}
    </li>
  ));
  const events = preview.events.map(({ itemId, eventType, timeStamp, properties }) => (
    <li key={itemId}>
      <p className="flex justify-between gap-2">
        <span className="truncate">{eventType}</span>
        <Time value={timeStamp} format="dateTime" className="shrink-0 text-muted text-xs" />
      </p>
      <Detail>{summary(properties)}</Detail>
    </li>
  ));
  return (
    <>
      <Counts draft={draft} preview={preview} />
      <Samples title="Rows that will be rejected" items={errors} />
      {draft.plan.kind === "events" ? (
        <Samples title="The first events" items={events} />
      ) : (
        <>
          <Samples title="Some who will be updated" items={updated} />
          <Samples title="Some who are new" items={created} />
        </>
      )}
    </>
  );
}

interface PreviewPanelProps {
  draft: Draft;
  preview: ReturnType<typeof usePreview>;
  /** A question has to be answered first. */
  isWaiting: boolean;
}

export function PreviewPanel({ draft, preview, isWaiting }: PreviewPanelProps) {
  if (isWaiting || hasStatus(preview.error, 400)) {
    return (
      <PanelSection title="If you import">
        <p className="text-muted">
          {isWaiting ? "Answer the question about the file to see what would change." : draft.problemAt()}
        </p>
      </PanelSection>
    );
  }
  return (
    <div className={clsx("transition-opacity", preview.isPlaceholderData && "opacity-70")}>
      <Loaded query={preview}>{(data) => <Outcome draft={draft} preview={data} />}</Loaded>
    </div>
  );
}
