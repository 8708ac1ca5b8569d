import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";

interface DisclosureProps {
  label: string;
  aside: ReactNode;
  startsOpen?: boolean;
  children: ReactNode;
}

/** A row of the side panel that opens to say why. Its children are rendered, and so fetch, only while it is open. */
export function Disclosure({ label, aside, startsOpen = false, children }: DisclosureProps) {
  const [open, setOpen] = useState(startsOpen);
  return (
    <div>
      <button
        type="button"
        aria-expanded={open}
        className="flex w-full items-center gap-1.5 rounded-sm text-left hover:text-accent"
        onClick={() => setOpen(!open)}
      >
        <span className={clsx("grow truncate", open && "font-medium")}>{label}</span>
        {aside}
        <ChevronRight className={clsx("transition-transform", open && "rotate-90")} />
      </button>
      {open && <div className="mt-2 flex flex-col gap-2 pl-2">{children}</div>}
    </div>
  );
}
