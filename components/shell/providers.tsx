"use client";

import type { ReactNode } from "react";
import { QueryProvider } from "@/components/api/query-provider";
import { Toaster } from "@/components/ui/toast";
import { TooltipProvider } from "@/components/ui/tooltip";

export function Providers({ children }: { children: ReactNode }) {
  return (
    <QueryProvider>
      <TooltipProvider delayDuration={500}>{children}</TooltipProvider>
      <Toaster />
    </QueryProvider>
  );
}
