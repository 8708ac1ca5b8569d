import clsx from "clsx";
import type { ReactNode } from "react";
import { Sentence } from "@/components/conditions/sentence";
import { useExplanation } from "@/components/conditions/why";
import { useDefinition } from "@/components/definitions/queries";
import { useNames } from "@/components/properties/use-names";
import { formatNumber } from "@/components/ui/format";
import { Meter } from "@/components/ui/meter";
import { PanelSection } from "@/components/ui/page";
import { Loaded, Skeleton } from "@/components/ui/states";
import { valueAt } from "@/lib/conditions/path";
import type { Scoring } from "@/lib/model/definitions";
import type { PersonDetail } from "../queries";
import { Disclosure } from "./disclosure";

type Profile = PersonDetail["profile"];

const signed = (points: number) => `${points < 0 ? "−" : "+"}${formatNumber(Math.abs(points))}`;

function Points({ points, counted, children }: { points: number; counted: boolean; children: ReactNode }) {
  const colour = points < 0 ? "text-danger" : "text-green";
  return (
    <li className={clsx("flex justify-between gap-3 text-xs", !counted && "text-muted")}>
      <div className="wrap-anywhere">{children}</div>
      <span className={clsx("shrink-0 tabular-nums", counted ? `font-semibold ${colour}` : "line-through")}>
        {signed(points)}
        {!counted && <span className="sr-only"> not counted</span>}
      </span>
    </li>
  );
}

function ElementPoints({
  element: { condition, value },
  profileId,
}: {
  element: Scoring["elements"][number];
  profileId: string;
}) {
  const { data, error } = useExplanation(condition, { profileId });
  if (!data) return <li className="text-danger text-xs">{error ? error.message : <Skeleton />}</li>;
  const { explanation } = data;
  const [only, another] = explanation && "children" in explanation ? explanation.children : [explanation];
  return (
    <Points points={value} counted={explanation?.holds ?? false}>
      <Sentence condition={condition} />
      {only && !another && "actual" in only && <p className="mt-0.5 text-muted">{only.actual}</p>}
    </Points>
  );
}

function Score({ planId, score, profile }: { planId: string; score: number; profile: Profile }) {
  const name = useNames().definition("scoring", planId);
  const plan = useDefinition("scoring", planId);
  const most = plan.data?.definition.elements.reduce((sum, { value }) => sum + Math.max(value, 0), 0) ?? 0;
  const modifier = Math.trunc(Number(valueAt(profile, ["systemProperties", "scoreModifiers", planId])));
  const aside = (
    <>
      <span aria-hidden>
        <Meter label={name} value={score} max={most} className="w-22.5" />
      </span>
      <span className="min-w-5 text-right font-semibold tabular-nums">{formatNumber(score)}</span>
    </>
  );
  return (
    <Disclosure label={name} aside={aside}>
      <Loaded query={plan}>
        {({ definition }) => (
          <ul aria-label={`Breakdown of ${name}`} className="flex flex-col gap-2">
            {definition.elements.map((element, index) => (
              <ElementPoints key={index} element={element} profileId={profile.itemId} />
            ))}
            {Boolean(modifier) && (
              <Points counted points={modifier}>
                Adjustment for this person
              </Points>
            )}
          </ul>
        )}
      </Loaded>
    </Disclosure>
  );
}

export function ScoresSection({ profile }: { profile: Profile }) {
  const scores = Object.entries(profile.scores);
  if (scores.length === 0) return null;
  return (
    <PanelSection title="Scores">
      {scores.map(([planId, score]) => (
        <Score key={planId} planId={planId} score={score} profile={profile} />
      ))}
    </PanelSection>
  );
}
