import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { api, unwrap } from "@/components/api/client";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Action } from "@/lib/model/condition";
import type { Rule } from "@/lib/model/definitions";
import type { Period } from "@/lib/services/browse/periods";

/** What decides how a rule behaves, so that typing its name asks the server nothing. */
export const behaviourOf = ({ metadata: { id, scope }, ...rule }: Rule) => ({ ...rule, metadata: { id, scope } });

/** The draft's behaviour, once typing pauses. */
export function useSettledRule(draft: Rule) {
  const settled = useDebounced(draft, 400);
  return { rule: useMemo(() => behaviourOf(settled), [settled]), isSettled: settled === draft };
}

/** What saving would refuse in each action. One that has changed since it was checked is taken to be right. */
export function useActionProblems(actions: Action[]) {
  const settled = useDebounced(actions, 300);
  const { data } = useQuery({
    queryKey: ["rules", "check", settled],
    async queryFn({ signal }) {
      const json = { rule: { actions: settled } };
      const { problems } = await unwrap(api.rules.check.$post({ json }, { init: { signal } }));
      return problems.map(({ path: [, index, ...path], message }) => ({
        action: settled[Number(index)],
        path,
        message,
      }));
    },
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    enabled: settled.length > 0,
  });
  return data ?? [];
}

export function useRehearsal(draft: Rule, period: Period, enabled: boolean) {
  const { rule, isSettled } = useSettledRule(draft);
  const query = useQuery({
    queryKey: ["rules", "rehearsal", rule, period],
    queryFn: ({ signal }) => unwrap(api.rules.rehearsal.$post({ json: { rule, period } }, { init: { signal } })),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    enabled: enabled && isSettled,
  });
  const { data, error, refetch } = query;
  return { data: enabled ? data : undefined, error, refetch, isStale: !isSettled || query.isPlaceholderData };
}

export type LiveRehearsal = ReturnType<typeof useRehearsal>;
