import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { matchesSearch } from "@/components/ui/command";
import { formatNumber } from "@/components/ui/format";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Option, ValueSource } from "@/lib/conditions/describe/parts";

/** The most common stored values that contain `search`, with their counts. Without a source nothing is asked for. */
export function useSuggestions(source: ValueSource | undefined, search: string): Option[] {
  const settled = useDebounced(search, 150);
  const { data } = useQuery({
    queryKey: ["suggestions", source, settled],
    queryFn: ({ signal }) =>
      source && unwrap(api.conditions.values.$get({ query: { ...source, search: settled } }, { init: { signal } })),
    enabled: source !== undefined,
    placeholderData: keepPreviousData,
    staleTime: 30_000,
  });
  if (!source || !data) return [];
  return data.values
    .filter(({ value }) => value !== "" && matchesSearch(value, search))
    .map(({ value, count }) => ({
      value,
      label: value,
      hint: `${data.estimated ? "about " : ""}${formatNumber(count)}`,
    }));
}
