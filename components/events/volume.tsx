import { keepPreviousData, useQuery } from "@tanstack/react-query";
import clsx from "clsx";
import { api, unwrap } from "@/components/api/client";
import { useNames } from "@/components/properties/use-names";
import { Card } from "@/components/ui/card";
import { BarList } from "@/components/ui/chart";
import { plural } from "@/components/ui/format";
import { Loaded, Skeleton } from "@/components/ui/states";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import type { Condition } from "@/lib/model/condition";
import { PeriodChart, PeriodSelect, usePeriod } from "./period";

const TYPES_APART = 5;
const TYPES_LISTED = 7;

interface Series {
  name: string;
  counts: number[];
}

function withRestTogether(series: Series[]): Series[] {
  const [first, ...rest] = series.slice(TYPES_APART);
  if (!first || rest.length === 0) return series;
  const counts = first.counts.map((count, index) => rest.reduce((sum, one) => sum + (one.counts[index] ?? 0), count));
  return [...series.slice(0, TYPES_APART), { name: "All others", counts }];
}

/** The type of event that a page is narrowed to, kept in the URL. */
export function useEventType() {
  const [type] = useUrlState("type");
  return [type || undefined, (picked: string) => setUrlParams({ type: picked, after: "" })] as const;
}

export function Volume({ filter }: { filter: { scope?: string; condition?: Condition } }) {
  const [eventType, pickType] = useEventType();
  const names = useNames();
  const { period, label } = usePeriod();
  const json = { ...filter, period };
  const query = useQuery({
    queryKey: ["events", "volume", json],
    queryFn: ({ signal }) => unwrap(api.events.volume.$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
    refetchInterval: 30_000,
  });
  const shown = query.data?.types.filter(
    (type) => !eventType || type.eventType.toLowerCase() === eventType.toLowerCase(),
  );
  const total = shown?.reduce((sum, type) => sum + type.total, 0);

  const typeButton = (type: string) => (
    <button
      type="button"
      aria-pressed={type === eventType}
      className={clsx(
        "max-w-full truncate align-top -outline-offset-2 hover:text-accent",
        type === eventType && "font-medium text-accent",
      )}
      onClick={() => pickType(type === eventType ? "" : type)}
    >
      {names.eventType(type)}
    </button>
  );

  return (
    <Card
      title="Volume by type"
      note={total !== undefined && <span className="text-muted text-xs">{plural(total, "event")}</span>}
      actions={<PeriodSelect variant="soft" />}
    >
      <Loaded query={query} skeleton={<Skeleton className="h-50" />}>
        {({ period, starts, types }) =>
          types.length === 0 ? (
            <p className="py-4 text-center text-muted">No events in the {label}.</p>
          ) : (
            <div className="grid gap-x-8 gap-y-4 xl:grid-cols-[minmax(0,1fr)_18rem]">
              <PeriodChart
                label={`Events by type in the ${label}`}
                height={200}
                period={period}
                starts={starts}
                series={withRestTogether(
                  (shown ?? []).map((type) => ({ ...type, name: names.eventType(type.eventType) })),
                )}
              />
              <div>
                <BarList
                  items={types.slice(0, TYPES_LISTED).map((type) => ({
                    name: names.eventType(type.eventType),
                    label: typeButton(type.eventType),
                    value: type.total,
                  }))}
                />
              </div>
            </div>
          )
        }
      </Loaded>
    </Card>
  );
}
