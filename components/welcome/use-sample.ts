import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { usePathname, useRouter } from "next/navigation";
import { api, unwrap } from "@/components/api/client";
import { setScope, useScope } from "@/components/scopes/use-scope";
import type { SampleStatus } from "@/lib/services/sample/sample";

const KEY = ["sample"];
const isUnderWay = (sample?: SampleStatus) => sample?.status === "loading" || sample?.status === "removing";

/** Whether the sample shop is there. When it arrives or goes, everything on screen is read again. */
export function useSample() {
  const client = useQueryClient();
  return useQuery({
    queryKey: KEY,
    async queryFn() {
      const before = client.getQueryData<SampleStatus>(KEY);
      const sample = await unwrap(api.sample.$get());
      if (before && before.status !== sample.status && !isUnderWay(sample))
        void client.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== KEY[0] });
      return sample;
    },
    refetchInterval: ({ state }) => isUnderWay(state.data) && 500,
  });
}

export function useLoadSample() {
  const [client, router, path] = [useQueryClient(), useRouter(), usePathname()];
  return useMutation({
    mutationFn: () => unwrap(api.sample.$post({ json: {} })),
    onSuccess(sample) {
      client.setQueryData(KEY, sample);
      if (path !== "/welcome") router.push("/welcome");
    },
  });
}

export function useRemoveSample() {
  const [client, scope] = [useQueryClient(), useScope()];
  return useMutation({
    mutationFn: () => unwrap(api.sample.$delete()),
    onSuccess(sample) {
      client.setQueryData(KEY, sample);
      if (scope === "sample-shop") setScope("");
    },
  });
}
