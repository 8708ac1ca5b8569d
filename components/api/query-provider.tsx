"use client";

import { MutationCache, QueryCache, QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { toast } from "@/components/ui/toast";
import { hasStatus } from "./client";

declare module "@tanstack/react-query" {
  interface Register {
    /** A failed mutation shows a toast, unless it has its own `onError` or sets `showsError`. */
    mutationMeta: { showsError?: boolean };
  }
}

function signInIfNeeded(error: Error): void {
  const { pathname, search } = window.location;
  if (!hasStatus(error, 401) || pathname === "/sign-in" || pathname === "/setup") return;
  window.location.assign(`/sign-in?${new URLSearchParams({ next: pathname + search })}`);
}

function createQueryClient(): QueryClient {
  const client: QueryClient = new QueryClient({
    queryCache: new QueryCache({ onError: signInIfNeeded }),
    mutationCache: new MutationCache({
      // Any change can move people and counts anywhere, so whatever is on screen is read again.
      onSuccess: () => void client.invalidateQueries(),
      onError(error, _variables, _result, { options }) {
        signInIfNeeded(error);
        if (!options.onError && !options.meta?.showsError) toast.error(error.message);
      },
    }),
    defaultOptions: {
      // Portrait often runs on this very machine, where the browser's idea of being offline means nothing.
      mutations: { networkMode: "always" },
      queries: {
        networkMode: "always",
        staleTime: 2000,
        retry: (failures, error) => failures < 1 && hasStatus(error, 0),
      },
    },
  });
  return client;
}

export function QueryProvider({ children }: { children: ReactNode }) {
  const [client] = useState(createQueryClient);
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
