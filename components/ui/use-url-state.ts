import { useParams, useSearchParams } from "next/navigation";
import { useCallback } from "react";

/** Changes the query string in place. An empty value removes its parameter. */
export function setUrlParams(changes: Record<string, string | undefined>): void {
  const url = new URL(window.location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  window.history.replaceState(null, "", url);
}

/** Like `useState`, kept in the query string. The fallback is left out of the URL. */
export function useUrlState(name: string, fallback = "") {
  const value = useSearchParams().get(name) ?? fallback;
  const set = useCallback((next: string) => setUrlParams({ [name]: next === fallback ? "" : next }), [name, fallback]);
  return [value, set] as const;
}

/** The `[id]` of the page's path, which Next hands over still encoded. */
export const usePathId = () => decodeURIComponent(useParams<{ id: string }>().id);
