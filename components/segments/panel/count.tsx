import clsx from "clsx";
import { RotateCw } from "lucide-react";
import { Button } from "@/components/ui/button";
import { formatNumber, formatPercent, plural } from "@/components/ui/format";
import { PanelSection } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import type { LivePreview } from "../queries";

function captionOf({ data, error, draft }: LivePreview, faulty: number): string {
  if (!data?.counts) {
    if (error) return "Not counted";
    if (faulty > 0) return "Finish a row to count them";
    return draft.condition ? "Counting…" : "Add a condition to count them";
  }
  const { rows, total, estimated } = data.counts;
  if (total === 0) return "There are no profiles yet";
  const share = formatPercent((rows[""] ?? 0) / total);
  if (estimated) return `${share} of a sample · estimate${error ? "" : ", counting exactly…"}`;
  return `${share} of ${plural(total, "profile")} · ${faulty > 0 ? `without ${plural(faulty, "row")}` : "exact"}`;
}

export function Count({ preview, faulty }: { preview: LivePreview; faulty: number }) {
  const counts = preview.data?.counts;
  return (
    <PanelSection>
      <div>
        <p className="text-muted text-xs">People in this segment</p>
        <output
          aria-label="People in this segment"
          aria-busy={preview.isStale}
          className={clsx(
            "block font-semibold text-3xl tabular-nums tracking-tight transition-colors delay-150",
            (preview.isStale || !counts) && "text-muted",
          )}
        >
          {counts ? `${counts.estimated ? "≈ " : ""}${formatNumber(counts.rows[""] ?? 0)}` : "–"}
        </output>
        <p className="text-muted text-xs tabular-nums">{captionOf(preview, faulty)}</p>
      </div>
      {preview.error && (
        <>
          <Notice tone="danger">The count failed. {preview.error.message}</Notice>
          <Button size="sm" icon={RotateCw} className="self-start" onClick={preview.retry}>
            Count again
          </Button>
        </>
      )}
    </PanelSection>
  );
}
