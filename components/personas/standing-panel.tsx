import { dequal } from "dequal";
import { ExplanationList } from "@/components/conditions/explanation";
import { Disclosure } from "@/components/profiles/panel/disclosure";
import { useNames } from "@/components/properties/use-names";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { formatNumber } from "@/components/ui/format";
import { PanelSection } from "@/components/ui/page";
import type { Persona } from "@/lib/model/profile";
import type { Play } from "@/lib/services/personas/play";

/** A persona's segments and scores after the played events, each segment with its reasons. */
export function Standing({ play: { start, end, reasons } }: { play: Play }) {
  const names = useNames();
  const listed = (areMembers: boolean) =>
    reasons
      .filter(({ segmentId }) => end.segments.includes(segmentId) === areMembers)
      .map(({ segmentId, explanation }) => {
        const hasMoved = start.segments.includes(segmentId) !== areMembers;
        const badge = hasMoved && (
          <Badge tone={areMembers ? "green" : "warning"}>{areMembers ? "Joined" : "Left"}</Badge>
        );
        return (
          <Disclosure key={segmentId} label={names.definition("segment", segmentId)} aside={badge}>
            <ExplanationList explanation={explanation} />
          </Disclosure>
        );
      });
  const scores = Object.entries(end.scores);
  return (
    <>
      <PanelSection title="Segments">
        {end.segments.length > 0 ? listed(true) : <p className="text-muted">In no segment</p>}
      </PanelSection>
      {scores.length > 0 && (
        <PanelSection title="Scores">
          {scores.map(([planId, score]) => (
            <p key={planId} className="flex gap-1.5 tabular-nums">
              <span className="grow truncate">{names.definition("scoring", planId)}</span>
              {start.scores[planId] !== score && (
                <span className="text-muted">{formatNumber(start.scores[planId] ?? 0)} →</span>
              )}
              <span className="font-semibold">{formatNumber(score)}</span>
            </p>
          ))}
        </PanelSection>
      )}
      {reasons.length > end.segments.length && <PanelSection title="Not in">{listed(false)}</PanelSection>}
    </>
  );
}

interface OnYourSiteProps {
  persona: Persona;
  /** What today's definitions give it, while it has no unsaved changes. */
  computed?: Play["start"];
  onChange(persona: Persona): void;
}

export function OnYourSite({ persona, computed, onChange }: OnYourSiteProps) {
  const names = useNames();
  const { itemId, segments, scores } = persona;
  const stored = segments.map((id) => `“${names.definition("segment", id)}”`).join(", ");
  return (
    <PanelSection title="On your site">
      <p className="wrap-anywhere text-muted text-xs">
        To see your site as this persona does, add{" "}
        <code className="text-ink">personaId={encodeURIComponent(itemId)}</code> to its context request.
      </p>
      {computed && !dequal(computed, { segments, scores }) && (
        <>
          <p className="text-muted text-xs">
            That uses the segments ({stored || "none"}) and scores saved with it, which differ from what your
            definitions give it.
          </p>
          <Button
            needs="profiles:write"
            size="sm"
            className="self-start"
            onClick={() => onChange({ ...persona, ...computed })}
          >
            Bring them up to date
          </Button>
        </>
      )}
    </PanelSection>
  );
}
