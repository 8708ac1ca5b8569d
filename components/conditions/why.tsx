"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { Loaded } from "@/components/ui/states";
import type { Someone } from "@/lib/services/segments/explain";
import { ExplanationList } from "./explanation";

export const useExplanation = (condition: unknown, someone: Someone) =>
  useQuery({
    queryKey: ["explanation", someone, condition],
    queryFn: ({ signal }) =>
      unwrap(api.conditions.explain.$post({ json: { condition, ...someone } }, { init: { signal } })),
    placeholderData: keepPreviousData,
  });

/** Which rows of a condition on profiles someone passes, with their actual values. */
export function Why({ condition, ...someone }: { condition: unknown } & Someone) {
  return (
    <Loaded query={useExplanation(condition, someone)}>
      {({ explanation }) => explanation && <ExplanationList explanation={explanation} />}
    </Loaded>
  );
}
