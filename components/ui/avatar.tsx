import clsx from "clsx";
import { UserRound } from "lucide-react";

function initialsOf(name: string): string {
  const words = name.replace(/@.*/, "").match(/\p{L}[\p{L}\p{M}'’-]*/gu) ?? [];
  const ends = words.length > 1 ? [words[0], words.at(-1)] : words;
  return ends.map((word = "") => [...word][0]).join("");
}

/** Initials, or a figure for someone without a name. */
export function Avatar({ name, size = "sm" }: { name?: string; size?: "sm" | "lg" }) {
  const small = size === "sm";
  return (
    <span
      aria-hidden
      className={clsx(
        "grid shrink-0 place-items-center rounded-full font-semibold uppercase",
        small ? "size-6.5 bg-line text-[10px] text-ink" : "size-10.5 bg-accent-tint text-accent-strong",
      )}
    >
      {initialsOf(name ?? "") || <UserRound className={small ? "size-3.5 text-muted" : "size-5"} />}
    </span>
  );
}
