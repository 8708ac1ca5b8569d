import type { Counted } from "@/lib/services/totals";
import { useDates } from "./dates";

const ASK_AGAIN_MS = 1500;

/** A query's `refetchInterval`, for figures that a large store counts in the background. */
export const whileRecounting =
  (otherwise: number | false = false) =>
  ({ state }: { state: { data?: { counted?: Counted } } }) =>
    state.data?.counted?.isRecounting ? ASK_AGAIN_MS : otherwise;

/** Says how old such figures are. */
export function CountedAt({ counted }: { counted?: Counted }) {
  const dates = useDates();
  if (!counted) return null;
  return (
    <span className="text-muted text-xs">
      Counted {dates.dateTime(counted.at)}
      {counted.isRecounting && " · counting again"}
      {counted.error && ` · a new count failed: ${counted.error}`}
    </span>
  );
}
