import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { type Option, Select } from "@/components/ui/select";
import { setScope, useScope } from "./use-scope";

export const useScopes = () =>
  useQuery({ queryKey: ["scopes"], queryFn: () => unwrap(api.scopes.$get()), staleTime: 30_000 });

/** "All scopes" and each known one. `chosen` is always among them, so that a narrowed view never looks unnarrowed. */
export function useScopeOptions(chosen?: string): Option[] {
  const known = useScopes().data?.map(({ id, name }) => ({ value: id, label: name })) ?? [];
  const lost = chosen && !known.some(({ value }) => value === chosen) ? [{ value: chosen, label: chosen }] : [];
  return [{ value: "", label: "All scopes" }, ...known, ...lost];
}

export function ScopeSwitcher() {
  const scope = useScope();
  const options = useScopeOptions(scope);
  return options.length > 1 && <Select aria-label="Scope" value={scope ?? ""} onChange={setScope} options={options} />;
}
