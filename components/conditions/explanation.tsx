"use client";

import clsx from "clsx";
import { CircleCheck, CircleX } from "lucide-react";
import type { Place } from "@/lib/conditions/condition-type";
import type { Explanation } from "@/lib/conditions/explain";
import { capitalize } from "@/lib/conditions/vocabulary";
import { Sentence } from "./sentence";

interface Props {
  explanation: Explanation;
  place?: Place;
}

function Verdict({ explanation, place }: Props) {
  const Icon = explanation.holds ? CircleCheck : CircleX;
  return (
    <li className="flex gap-2">
      <Icon
        role="img"
        aria-hidden={false}
        aria-label={explanation.holds ? "Passes" : "Fails"}
        className={clsx("size-3.75", explanation.holds ? "text-green" : "text-danger")}
      />
      <div className="wrap-anywhere min-w-0">
        {"children" in explanation ? (
          <>
            <p className="mb-2">{capitalize(explanation.match)} of these</p>
            <Verdicts explanations={explanation.children} place={place} />
          </>
        ) : (
          <>
            <Sentence condition={explanation.condition} place={place} />
            {explanation.actual && <p className="mt-0.5 text-muted">{explanation.actual}</p>}
          </>
        )}
      </div>
    </li>
  );
}

function Verdicts({ explanations, place }: { explanations: Explanation[]; place?: Place }) {
  return (
    <ul className="flex flex-col gap-2.5 text-xs">
      {explanations.map((explanation) => (
        <Verdict key={explanation.key} explanation={explanation} place={place} />
      ))}
    </ul>
  );
}

/** Each row with a tick or a cross, and what was found. */
export function ExplanationList({ explanation, place }: Props) {
  const isPlainList = "children" in explanation && explanation.match === "all";
  return <Verdicts explanations={isPlainList ? explanation.children : [explanation]} place={place} />;
}
