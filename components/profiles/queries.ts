import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import type { InferRequestType, InferResponseType } from "hono/client";
import { api, byId, hasStatus, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { whileRecounting } from "@/components/ui/counted";
import type { Condition } from "@/lib/model/condition";

export const profileApi = api.profiles[":id"];

export interface PeopleFilter {
  search?: string;
  condition?: Condition;
}

export type ListedPerson = InferResponseType<typeof api.profiles.search.$post>["people"][number];
export type PersonDetail = InferResponseType<typeof profileApi.$get>;

export const usePeople = (json: InferRequestType<typeof api.profiles.search.$post>["json"], enabled = true) =>
  useQuery({
    queryKey: ["profiles", "search", json],
    queryFn: ({ signal }) => unwrap(api.profiles.search.$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
    enabled,
  });

export const usePeopleCount = (json: PeopleFilter, enabled = true) =>
  useQuery({
    queryKey: ["profiles", "count", json],
    queryFn: ({ signal }) => unwrap(api.profiles.count.$post({ json }, { init: { signal } })),
    refetchInterval: whileRecounting(),
    placeholderData: keepPreviousData,
    enabled,
  });

export const usePerson = (id: string | undefined) =>
  useQuery({
    queryKey: ["profile", id],
    queryFn: id === undefined ? skipToken : () => unwrap(profileApi.$get(byId(id))),
    refetchInterval: ({ state }) => !hasStatus(state.error, 404) && LIVE_INTERVAL_MS,
  });
