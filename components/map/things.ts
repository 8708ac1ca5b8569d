import {
  ChartPie,
  Gauge,
  List,
  type LucideIcon,
  Megaphone,
  MousePointerClick,
  TableProperties,
  Target,
  Zap,
} from "lucide-react";
import { definitionHref } from "@/components/definitions/kinds";
import type { Tone } from "@/components/ui/badge";
import type { MapNode } from "@/lib/services/map/graph";
import type { MapKind } from "@/lib/services/map/links";

export const THINGS: Record<MapKind, { noun: string; icon: LucideIcon; tone: Tone }> = {
  eventType: { noun: "Event type", icon: MousePointerClick, tone: "violet" },
  rule: { noun: "Rule", icon: Zap, tone: "orange" },
  property: { noun: "Property", icon: TableProperties, tone: "blue" },
  userList: { noun: "List", icon: List, tone: "green" },
  segment: { noun: "Segment", icon: ChartPie, tone: "green" },
  scoring: { noun: "Scoring plan", icon: Gauge, tone: "blue" },
  goal: { noun: "Goal", icon: Target, tone: "accent" },
  campaign: { noun: "Campaign", icon: Megaphone, tone: "accent" },
};

/** Its own page, if it has one. */
export function hrefOf({ kind, id, state }: MapNode): string | undefined {
  if (state === "missing" || id === "*") return undefined;
  if (kind === "eventType") return `/events?${new URLSearchParams({ type: id })}`;
  if (kind === "property") return `/properties/${encodeURIComponent(id)}?item=profile`;
  return definitionHref({ kind, id });
}
