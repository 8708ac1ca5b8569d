import { useSyncExternalStore } from "react";

const KEY = "portrait.scope";

function subscribe(onChange: () => void): () => void {
  window.addEventListener("storage", onChange);
  return () => window.removeEventListener("storage", onChange);
}

export function setScope(scope: string): void {
  localStorage.setItem(KEY, scope);
  // The browser tells only the other tabs.
  window.dispatchEvent(new StorageEvent("storage", { key: KEY }));
}

/** The scope chosen in the sidebar; undefined for all. It narrows definitions, events and reports, never profiles. */
export function useScope(): string | undefined {
  return useSyncExternalStore(
    subscribe,
    () => localStorage.getItem(KEY) || undefined,
    () => undefined,
  );
}
