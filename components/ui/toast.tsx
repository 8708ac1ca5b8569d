"use client";

import { Toaster as Sonner } from "sonner";

export { toast } from "sonner";

const classNames = {
  toast: "floating flex w-full items-center gap-2.5 px-3.5 py-3 font-sans text-sm",
  icon: "relative size-5 shrink-0",
  error: "text-danger",
  description: "text-muted text-xs",
  actionButton: "link ml-auto shrink-0",
};

export const Toaster = () => <Sonner position="bottom-center" toastOptions={{ unstyled: true, classNames }} />;
