import { Badge } from "@/components/ui/badge";
import { formatNumber, formatPercent } from "@/components/ui/format";
import { Progress } from "@/components/ui/meter";
import { Notice } from "@/components/ui/states";
import type { Entry } from "@/lib/services/library/read";
import { KINDS } from "./kinds";

/** Whatever is out of the ordinary about a definition. */
export function StatusBadges({ entry }: { entry: Entry }) {
  const { definition, rebuild, problems, missingTypes } = entry;
  return (
    <>
      {definition.metadata.hidden && <Badge>Hidden</Badge>}
      {definition.metadata.readOnly && <Badge>Read-only</Badge>}
      {problems.length > 0 && <Badge tone="danger">{missingTypes.length > 0 ? "Missing plugin" : "Not working"}</Badge>}
      {rebuild?.error && <Badge tone="danger">Update failed</Badge>}
      {rebuild && !rebuild.error && (
        <Badge tone="accent">Updating, {formatPercent(rebuild.done / Math.max(rebuild.total, 1))}</Badge>
      )}
    </>
  );
}

/** The same in full, for the definition's own page. */
export function StatusNotices({ entry }: { entry: Entry }) {
  const { definition, rebuild, problems, missingTypes } = entry;
  const { one } = KINDS[definition.itemType];
  const cause =
    missingTypes.length > 0
      ? `It uses ${missingTypes.map((type) => `“${type}”`).join(", ")}, which no installed plugin provides.`
      : problems[0]?.message;
  return (
    <>
      {cause && (
        <Notice tone="danger">
          This {one} does nothing at present. {cause}
        </Notice>
      )}
      {definition.metadata.readOnly && <Notice>This {one} is read-only. Duplicate it to make your own version.</Notice>}
      {rebuild?.error && <Notice tone="danger">Profiles could not be brought up to date: {rebuild.error}</Notice>}
      {rebuild && !rebuild.error && (
        <Notice tone="accent">
          <p className="mb-1.5">
            Updating: {formatNumber(rebuild.done)} of about {formatNumber(rebuild.total)} profiles checked. This goes on
            if you leave the page.
          </p>
          <Progress label="Profiles checked" value={rebuild.done} max={rebuild.total} className="mb-1 w-full" />
        </Notice>
      )}
    </>
  );
}
