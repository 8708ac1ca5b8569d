import { keepPreviousData, type QueryKey, useQuery } from "@tanstack/react-query";
import { useRef } from "react";
import { LIVE_INTERVAL_MS } from "./live";

const REST_PER_WORK = 5;

/** Figures that keep themselves up to date. The longer they take to count, the less often they are asked for. */
export function useLiveFigures<Data>(
  queryKey: QueryKey,
  count: (options: { init: RequestInit }) => Promise<Data>,
  enabled = true,
) {
  const took = useRef(0);
  return useQuery({
    queryKey,
    async queryFn({ signal }) {
      const began = performance.now();
      try {
        return await count({ init: { signal } });
      } finally {
        took.current = performance.now() - began;
      }
    },
    placeholderData: keepPreviousData,
    refetchInterval: () => Math.max(LIVE_INTERVAL_MS, REST_PER_WORK * took.current),
    enabled,
  });
}
