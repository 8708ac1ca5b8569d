import { historyCrossings, itemCrossings, type Passage } from "@/lib/conditions/crossings";
import type { Node } from "@/lib/conditions/tree";
import { DAY, HOUR } from "@/lib/model/instant";
import { BIRTH_DATE } from "../age";
import type { Classifier, Classifiers } from "./classifiers";

/** How far ahead people are put on watch for a date that is about to cross an edge. */
export const WATCH_AHEAD_MS = HOUR;

/** Everyone who has a birthday during the passage, however long it is. */
function birthdays({ from, to, timeZone }: Passage): Node[] {
  const node: Node = {
    kind: "compare",
    holder: "profile",
    path: BIRTH_DATE,
    comparison: { tests: [{ kind: "anniversary", fromDays: 0, toDays: 0 }] },
  };
  if (to - from < DAY) return itemCrossings(node, { from, to, timeZone });
  return [{ ...node, comparison: { tests: [{ kind: "exists" }] } }];
}

/** The segments and plans whose results the passage may change by itself. */
export const classifiersMovedBy = (classifiers: Classifiers, passage: Passage): Classifier[] =>
  classifiers.all.filter(
    ({ reads }) => itemCrossings(reads, passage).length + historyCrossings(reads, passage).length > 0,
  );

/** One of these holds for every profile whose own dates cross an edge during the passage. */
export const profileCrossings = (classifiers: Classifiers, passage: Passage): Node[] => [
  ...classifiers.all.flatMap(({ reads }) => itemCrossings(reads, passage)),
  ...birthdays(passage),
];

/** The same for the coming hour, with a margin. */
export const upcomingCrossings = (classifiers: Classifiers, now: number, timeZone: string): Node[] =>
  profileCrossings(classifiers, { from: now, to: now + WATCH_AHEAD_MS, timeZone, slackMs: WATCH_AHEAD_MS });
