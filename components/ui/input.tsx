"use client";

import clsx from "clsx";
import type { ComponentProps } from "react";
import { useFieldControl } from "./field";

export function Input({ className, ...props }: ComponentProps<"input">) {
  return <input className={clsx("control", className)} {...useFieldControl()} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">) {
  return <textarea rows={3} className={clsx("control h-auto py-1.5", className)} {...useFieldControl()} {...props} />;
}
