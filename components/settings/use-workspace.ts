import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";

export const useWorkspace = () =>
  useQuery({ queryKey: ["workspace"], queryFn: () => unwrap(api.workspace.$get()), staleTime: 60_000 });
