import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { whileRecounting } from "@/components/ui/counted";
import { useDebounced } from "@/components/ui/use-debounced";
import type { PeopleWanted } from "@/lib/db/segments/preview";
import type { Condition } from "@/lib/model/condition";
import type { Draft, Preview } from "@/lib/services/segments/preview";

// A query that takes `signal` is aborted when its key changes, and the server then cancels it in the database.

const useCounts = (draft: Draft, estimate: boolean, enabled: boolean) =>
  useQuery<Preview>({
    queryKey: ["preview", draft, estimate],
    queryFn: ({ signal }) => unwrap(api.segments.preview.$post({ json: { ...draft, estimate } }, { init: { signal } })),
    placeholderData: estimate ? keepPreviousData : undefined,
    refetchOnWindowFocus: false,
    enabled,
  });

/** What a draft would match, once typing pauses. On a large store an estimate comes first, and then the exact count. */
export function usePreview(condition: Condition | null | undefined, segmentId: string | undefined) {
  const settled = useDebounced(condition, 200);
  const draft: Draft = { condition: settled, segmentId };
  const first = useCounts(draft, true, settled != null);
  const exact = useCounts(draft, false, !first.isPlaceholderData && first.data?.counts?.estimated === true);
  const isEstimate = first.data?.counts?.estimated;
  const error = first.error ?? (isEstimate ? exact.error : null);
  const latest = (isEstimate && exact.data) || first.data;
  return {
    draft,
    data: condition && !first.error ? latest : undefined,
    error: condition ? error : null,
    isStale: settled !== condition || first.isPlaceholderData,
    retry: () => (first.error ? first.refetch() : exact.refetch()),
  };
}

export type LivePreview = ReturnType<typeof usePreview>;

export const useDraftPeople = (json: Draft & PeopleWanted, enabled = true) =>
  useQuery({
    queryKey: ["preview", "people", json],
    queryFn: ({ signal }) => unwrap(api.segments.preview.people.$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    enabled,
  });

/** `progress` is anything that changes when the members may have. */
export const useSizes = (ids: string[], days: number, progress?: unknown) =>
  useQuery({
    queryKey: ["segments", "sizes", ids, days, progress],
    queryFn: ({ signal }) => unwrap(api.segments.sizes.$post({ json: { ids, days } }, { init: { signal } })),
    placeholderData: keepPreviousData,
    refetchInterval: whileRecounting(),
    enabled: ids.length > 0,
  });
