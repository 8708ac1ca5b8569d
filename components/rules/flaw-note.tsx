import clsx from "clsx";
import { CircleAlert, TriangleAlert } from "lucide-react";
import type { Flaw } from "./actions/flaws";

export function FlawNote({ flaw: { kind, message }, quiet }: { flaw: Flaw; quiet?: boolean }) {
  const Icon = kind === "wrong" ? CircleAlert : TriangleAlert;
  const role = kind === "wrong" ? "alert" : "status";
  return (
    <span
      role={quiet ? undefined : role}
      className={clsx("wrap-anywhere flex gap-1.5 text-xs", kind === "wrong" ? "text-danger" : "text-warning")}
    >
      <Icon className="mt-px size-3.5" />
      {message}
    </span>
  );
}
