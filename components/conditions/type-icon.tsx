import {
  Cake,
  Calendar,
  ChartPie,
  Dices,
  Flag,
  Gauge,
  Globe,
  List,
  ListOrdered,
  type LucideIcon,
  MousePointerClick,
  Puzzle,
  ShieldCheck,
  Sigma,
  User,
} from "lucide-react";
import { IconTile, type Tone } from "@/components/ui/badge";
import type { AppliesTo } from "@/lib/conditions/condition-type";
import { readWritten } from "@/lib/conditions/describe/operand";
import { findConditionType, type Vocabulary } from "@/lib/conditions/vocabulary";
import type { Condition } from "@/lib/model/condition";

type Look = [LucideIcon, Tone];

const BY_TYPE = new Map<string, Look>([
  ["pastEventCondition", [MousePointerClick, "violet"]],
  ["eventAggregateCondition", [Sigma, "violet"]],
  ["eventSequenceCondition", [ListOrdered, "violet"]],
  ["pastSessionCondition", [Globe, "violet"]],
  ["hasSeenNPagesCondition", [MousePointerClick, "violet"]],
  ["goalMatchCondition", [Flag, "violet"]],
  ["anniversaryCondition", [Cake, "blue"]],
  ["scoringCondition", [Gauge, "blue"]],
  ["profileSegmentCondition", [ChartPie, "green"]],
  ["profileUserListCondition", [List, "green"]],
  ["consentCondition", [ShieldCheck, "green"]],
  ["randomBucketCondition", [Dices, "neutral"]],
]);

const BY_ITEM: Record<AppliesTo, Look> = {
  profile: [User, "blue"],
  session: [Globe, "violet"],
  event: [MousePointerClick, "violet"],
  any: [Puzzle, "neutral"],
};

export function TypeIcon({ condition, vocabulary }: { condition: Condition; vocabulary: Vocabulary }) {
  const { type, parameterValues } = condition;
  const [icon, tone] = BY_TYPE.get(type) ?? BY_ITEM[findConditionType(vocabulary, type)?.appliesTo ?? "any"];
  const isOnDate = type.endsWith("PropertyCondition") && readWritten(parameterValues, undefined).domain === "date";
  return <IconTile icon={isOnDate ? Calendar : icon} tone={tone} />;
}
