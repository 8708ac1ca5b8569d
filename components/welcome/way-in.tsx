import type { LucideIcon } from "lucide-react";
import { type ReactNode, useId } from "react";
import { IconTile, type Tone } from "@/components/ui/badge";

interface WayInProps {
  icon: LucideIcon;
  tone: Tone;
  title: string;
  badge?: ReactNode;
  text: string;
  /** What to do about it. */
  children: ReactNode;
}

export function WayIn({ icon, tone, title, badge, text, children }: WayInProps) {
  const id = useId();
  return (
    <section aria-labelledby={id} className="flex min-w-0 flex-col rounded-xl border bg-surface p-5">
      <div className="flex items-start justify-between">
        <IconTile icon={icon} tone={tone} size="lg" />
        {badge}
      </div>
      <h3 id={id} className="mt-4 font-semibold text-base">
        {title}
      </h3>
      <p className="mt-1.5 mb-5 grow text-ink-soft">{text}</p>
      <div className="flex min-h-8.5 flex-wrap items-center gap-2">{children}</div>
    </section>
  );
}
