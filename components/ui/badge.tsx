import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

export const TONES = {
  neutral: "bg-subtle text-ink-soft",
  accent: "bg-accent-tint text-accent-strong",
  blue: "bg-blue-tint text-blue",
  violet: "bg-violet-tint text-violet",
  green: "bg-green-tint text-green",
  orange: "bg-orange-tint text-orange",
  warning: "bg-warning-tint text-warning",
  danger: "bg-danger-tint text-danger",
};
export type Tone = keyof typeof TONES;

export function Badge({ tone = "neutral", className, ...props }: ComponentProps<"span"> & { tone?: Tone }) {
  return (
    <span
      className={clsx(
        "inline-flex h-5 shrink-0 items-center gap-1 whitespace-nowrap rounded-full px-2 font-medium text-[11.5px] tabular-nums",
        TONES[tone],
        className,
      )}
      {...props}
    />
  );
}

/** Blue for who someone is, violet for what they did, green for consent and membership, orange for actions. */
export function IconTile({ icon: Icon, tone, size = "sm" }: { icon: LucideIcon; tone: Tone; size?: "sm" | "lg" }) {
  const small = size === "sm";
  return (
    <span
      className={clsx(
        "grid shrink-0 place-items-center",
        small ? "size-5.5 rounded-md" : "size-10 rounded-xl",
        TONES[tone],
      )}
    >
      <Icon className={small ? "size-3.5" : "size-5"} />
    </span>
  );
}
