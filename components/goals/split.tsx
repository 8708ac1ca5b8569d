import { ChartBar, ChevronDown } from "lucide-react";
import { api, byId, unwrap } from "@/components/api/client";
import { useLiveFigures } from "@/components/api/use-live-figures";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { formatInterval, formatRate } from "@/components/conversions/figures";
import { useReportFilter } from "@/components/conversions/period";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Combobox } from "@/components/ui/combobox";
import { formatNumber, plural } from "@/components/ui/format";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { useUrlState } from "@/components/ui/use-url-state";
import { domainOf } from "@/lib/conditions/describe/operand";
import type { PropertyInfo } from "@/lib/conditions/vocabulary";
import type { SplitGroup } from "@/lib/services/goals/split";

type Choice = PropertyInfo & { item: "session" | "profile"; key: string };

/** The first of these that the data has is shown until another is chosen. */
const USUAL = ["session:properties.deviceCategory", "session:properties.sessionCountryName", "session:scope"];

/** With fewer sessions, one conversion is enough to stand out from a low rate. */
const LEAST_SESSIONS_FOR_A_VERDICT = 30;

function useChoices(): Choice[] {
  const { properties } = useVocabulary();
  return (["session", "profile"] as const).flatMap((item) =>
    properties[item]
      .filter(({ fill, type }) => fill !== 0 && type !== "entries" && type !== "place")
      .map((property) => ({ ...property, item, key: `${item}:${property.path}` })),
  );
}

function Whisker({ group: { rate, interval }, overall, scale }: { group: SplitGroup; overall: number; scale: number }) {
  const at = (share: number) => `${(100 * share) / scale}%`;
  return (
    <span aria-hidden className="relative flex h-7 min-w-28 items-center">
      <span className="absolute -inset-y-2 border-faint border-l border-dashed" style={{ left: at(overall) }} />
      <span
        className="absolute h-1.5 rounded-full bg-chart/35"
        style={{ left: at(interval.low), width: at(interval.high - interval.low) }}
      />
      <span className="absolute size-2.5 -translate-x-1/2 rounded-full bg-accent" style={{ left: at(rate ?? 0) }} />
    </span>
  );
}

function Verdict({ group: { sessions, interval }, overall }: { group: SplitGroup; overall: number }) {
  if (sessions < LEAST_SESSIONS_FOR_A_VERDICT) return null;
  if (interval.low > overall) return <Badge tone="green">Above average</Badge>;
  return interval.high < overall ? <Badge tone="warning">Below average</Badge> : null;
}

function columnsFor(choice: Choice, groups: SplitGroup[], overall: number): Column<SplitGroup>[] {
  const scale = Math.max(overall, ...groups.map(({ interval }) => interval.high));
  const nameOf = (value: string) =>
    (choice.type === "boolean" && { true: "Yes", false: "No" }[value]) || value || "Empty";
  return [
    {
      id: "value",
      header: choice.name,
      cell: (group) => (
        <span className="flex items-center gap-2">
          {group.value === null ? (
            <span className="text-muted">No value</span>
          ) : (
            <span className="max-w-56 truncate">{nameOf(group.value)}</span>
          )}
          <Verdict group={group} overall={overall} />
        </span>
      ),
    },
    { id: "sessions", header: "Sessions", align: "right", cell: ({ sessions }) => formatNumber(sessions) },
    { id: "conversions", header: "Conversions", align: "right", cell: ({ conversions }) => formatNumber(conversions) },
    { id: "rate", header: "Rate", align: "right", className: "font-medium", cell: ({ rate }) => formatRate(rate) },
    {
      id: "interval",
      header: "95% interval",
      align: "right",
      className: "whitespace-nowrap text-muted",
      cell: ({ interval }) => formatInterval(interval),
    },
    {
      id: "chart",
      header: <span className="sr-only">Chart</span>,
      className: "w-1/3",
      cell: (group) => <Whisker group={group} overall={overall} scale={scale} />,
    },
  ];
}

function Groups({ id, choice, overall }: { id: string; choice: Choice; overall: number }) {
  const query = { ...useReportFilter(), item: choice.item, path: choice.path, type: domainOf(choice.type) };
  const split = useLiveFigures(["goals", id, "split", query], async (options) => ({
    // The last groups stay on screen while the next are counted, and keep their own heading.
    choice,
    ...(await unwrap(api.goals[":id"].split.$get({ ...byId(id), query }, options))),
  }));
  return (
    <Loaded query={split}>
      {({ choice, groups, leftOut }) => (
        <>
          <Table
            label="Split"
            columns={columnsFor(choice, groups, overall)}
            rows={groups}
            rowKey={({ value }) => JSON.stringify(value)}
          />
          <p className="border-t px-3.5 py-2 text-muted text-xs">
            The bar is the range in which the true rate probably lies, and the dashed line is the overall rate.
            {choice.item === "profile" && " Profiles are taken as they are now."}
            {leftOut > 0 && ` Not shown: ${plural(leftOut, "smaller group")}.`}
          </p>
        </>
      )}
    </Loaded>
  );
}

/** A goal's conversion for each value of a property of the session or the person. */
export function Split({ id, overall }: { id: string; overall: number }) {
  const choices = useChoices();
  const [key, setKey] = useUrlState("by");
  const choice = [key, ...USUAL].flatMap((wanted) => choices.filter((one) => one.key === wanted))[0] ?? choices[0];
  const picker = choice && (
    <Combobox
      label="Find a property"
      options={choices.map(({ key, name, item }) => ({ value: key, label: name, hint: item }))}
      value={choice.key}
      onSelect={setKey}
      trigger={
        <Button variant="soft" size="sm" aria-label={`Split by ${choice.name}`}>
          {choice.name} <ChevronDown />
        </Button>
      }
    />
  );
  return (
    <Card flush title="Split by" note={picker}>
      {choice ? (
        <Groups id={id} choice={choice} overall={overall} />
      ) : (
        <EmptyState icon={ChartBar} title="Sessions and profiles have no properties yet" />
      )}
    </Card>
  );
}
