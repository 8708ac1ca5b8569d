import { useQuery } from "@tanstack/react-query";
import { hc } from "hono/client";
import { api, unwrap } from "@/components/api/client";
import type { OpenApi } from "@/lib/http/api/open";

export const openApi = hc<OpenApi>("/api");

export const useAccount = () =>
  useQuery({ queryKey: ["account"], queryFn: () => unwrap(api.account.$get()), staleTime: 60_000 });

/** Undefined until it is known. */
export const useSetUpNeeded = () =>
  useQuery({ queryKey: ["setup"], queryFn: () => unwrap(openApi.setup.$get()) }).data?.needed;
