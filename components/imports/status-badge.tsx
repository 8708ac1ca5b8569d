import { Badge, type Tone } from "@/components/ui/badge";
import type { ImportStatus } from "@/lib/model/import";

const LOOKS: Record<ImportStatus, [label: string, tone: Tone]> = {
  uploading: ["Uploading", "neutral"],
  draft: ["Not started", "warning"],
  running: ["Importing", "blue"],
  finishing: ["Updating segments", "blue"],
  done: ["Done", "green"],
  cancelled: ["Cancelled", "neutral"],
  failed: ["Failed", "danger"],
};

export function StatusBadge({ status }: { status: ImportStatus }) {
  const [label, tone] = LOOKS[status];
  return <Badge tone={tone}>{label}</Badge>;
}
