import { ChartPie, ChevronRight, Gauge, Megaphone, Target, Waypoints, Zap } from "lucide-react";
import Link from "next/link";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { definitionHref } from "@/components/definitions/kinds";
import { IconTile } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";

const STOPS = [
  {
    to: { kind: "segment", id: "sample-cart-abandoners" },
    icon: ChartPie,
    tone: "green",
    title: "Who left a full cart behind?",
    text: "Change a row and see who would join or leave, before you save.",
  },
  {
    to: { kind: "scoring", id: "sample-churn-risk" },
    icon: Gauge,
    tone: "blue",
    title: "Who is drifting away?",
    text: "A score adds up points, and can always say where they came from.",
  },
  {
    to: { kind: "rule", id: "sample-count-orders" },
    icon: Zap,
    tone: "orange",
    title: "What happens at each order?",
    text: "A rule answers an event. Try a change on past events first.",
  },
  {
    to: { kind: "goal", id: "sample-checkout" },
    icon: Target,
    tone: "violet",
    title: "How many carts become orders?",
    text: "A goal counts the visits that get from one step to another.",
  },
  {
    to: { kind: "campaign", id: "sample-trail-days" },
    icon: Megaphone,
    tone: "violet",
    title: "Was the sale worth its cost?",
    text: "A campaign follows the visits that it brought in.",
  },
] as const;

const MAP = {
  href: "/map",
  icon: Waypoints,
  tone: "accent",
  title: "How does it all fit together?",
  text: "The map shows what feeds what.",
} as const;

/** Questions that the sample can answer, less those whose definition the user has deleted. */
export function SampleTour() {
  const { definitions } = useVocabulary();
  const stops = STOPS.flatMap(({ to, ...stop }) => {
    const tab = to.kind === "goal" || to.kind === "campaign" ? "?tab=report" : "";
    return definitions[to.kind]?.some(({ id }) => id === to.id) ? [{ ...stop, href: definitionHref(to) + tab }] : [];
  });
  return (
    <Card title="Ask the sample shop">
      <ul className="-mx-2 -mb-1.5 grid md:grid-cols-2">
        {[...stops, MAP].map(({ href, icon, tone, title, text }) => (
          <li key={href}>
            <Link
              href={href}
              prefetch={false}
              className="flex items-center gap-3 rounded-lg px-2 py-2.5 hover:bg-subtle"
            >
              <IconTile icon={icon} tone={tone} />
              <span className="grow">
                <span className="block font-medium">{title}</span>
                <span className="text-muted text-xs">{text}</span>
              </span>
              <ChevronRight className="text-faint" />
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}
