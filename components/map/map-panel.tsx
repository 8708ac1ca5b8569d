import Link from "next/link";
import { IconTile } from "@/components/ui/badge";
import { PanelSection } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import type { MapEdge, MapNode, WorkspaceMap } from "@/lib/services/map/graph";
import type { Relation } from "@/lib/services/map/links";
import { StateBadge } from "./map-canvas";
import { reach } from "./reach";
import { hrefOf, THINGS } from "./things";

interface PanelProps {
  map: WorkspaceMap;
  onFocus(key: string): void;
}

const VERBS: Record<Relation, { active: string; passive: string }> = {
  triggers: { active: "Sets off", passive: "Set off by" },
  decides: { active: "Counts towards", passive: "Worked out from" },
  informs: { active: "Is read by", passive: "Reads" },
  changes: { active: "Changes", passive: "Changed by" },
};

const nodeAt = ({ nodes }: WorkspaceMap, key: string) => nodes.find((node) => node.key === key);

function Things({ things, map, onFocus }: PanelProps & { things: { key: string; why?: string }[] }) {
  return (
    <ul className="-mx-1.5">
      {things.map(({ key, why }) => {
        const node = nodeAt(map, key);
        return (
          node && (
            <li key={key}>
              <button
                type="button"
                className="flex w-full items-center gap-2.5 rounded-md px-1.5 py-1 text-left hover:bg-subtle"
                onClick={() => onFocus(key)}
              >
                <IconTile {...THINGS[node.kind]} />
                <span className="min-w-0 grow">
                  <span className="block truncate">{node.name}</span>
                  <span className="block truncate text-muted text-xs">{why ?? THINGS[node.kind].noun}</span>
                </span>
                <StateBadge state={node.state} />
              </button>
            </li>
          )
        );
      })}
    </ul>
  );
}

function Loops({ loops, ...panel }: PanelProps & { loops: string[][] }) {
  return loops.map((loop) => (
    <PanelSection key={loop.join()} title="A loop">
      <Notice tone="danger">
        {loop.length === 1 ? "This can keep setting itself off." : "These can keep setting each other off."} Portrait
        cuts such a chain short, but a condition or a limit on a rule should end it first.
      </Notice>
      <Things things={loop.map((key) => ({ key }))} {...panel} />
    </PanelSection>
  ));
}

export function FocusPanel({ node, ...panel }: PanelProps & { node: MapNode }) {
  const { map } = panel;
  const href = hrefOf(node);
  const nameAt = (key: string) => nodeAt(map, key)?.name;
  const listed = (reached: Map<string, MapEdge>, why: (edge: MapEdge) => string) =>
    [...reached].map(([key, edge]) => ({ key, why: why(edge) }));
  const after = listed(
    reach(map.edges, node.key, "downstream"),
    (edge) => `${VERBS[edge.relation].passive} ${nameAt(edge.from)}`,
  );
  const before = listed(
    reach(map.edges, node.key, "upstream"),
    (edge) => `${VERBS[edge.relation].active} ${nameAt(edge.to)}`,
  );
  const writesAnything = [node, ...after].some(({ key }) => key === "property:*");
  return (
    <>
      <PanelSection>
        <div className="flex items-center gap-3">
          <IconTile {...THINGS[node.kind]} size="lg" />
          <div className="min-w-0 grow">
            <h2 className="wrap-anywhere font-semibold">{node.name}</h2>
            <p className="text-muted text-xs">{THINGS[node.kind].noun}</p>
          </div>
          {href && (
            <Link href={href} className="link">
              Open
            </Link>
          )}
        </div>
        {node.state === "missing" && <Notice tone="danger">It does not exist, but others still name it.</Notice>}
      </PanelSection>
      <Loops loops={map.loops.filter((loop) => loop.includes(node.key))} {...panel} />
      <PanelSection title="What breaks if I change this?">
        {after.length > 0 ? (
          <Things things={after} {...panel} />
        ) : (
          <p className="text-muted">Nothing here depends on it.</p>
        )}
        {writesAnything && (
          <p className="text-muted text-xs">
            A rule copies whichever fields an event brings, so anything that reads a property may change too.
          </p>
        )}
      </PanelSection>
      <PanelSection title="What feeds it">
        {before.length > 0 ? <Things things={before} {...panel} /> : <p className="text-muted">Nothing on this map.</p>}
      </PanelSection>
    </>
  );
}

export function OverviewPanel(panel: PanelProps) {
  const { nodes, loops } = panel.map;
  const missing = nodes.filter(({ state }) => state === "missing");
  return (
    <>
      <PanelSection title="What breaks if I change this?">
        <p className="text-muted">Choose anything on the map to see what feeds it and what depends on it.</p>
        {loops.length === 0 && <Notice tone="green">There are no loops.</Notice>}
      </PanelSection>
      <Loops loops={loops} {...panel} />
      {missing.length > 0 && (
        <PanelSection title="Named, but gone">
          <Things things={missing} {...panel} />
        </PanelSection>
      )}
      <PanelSection title="How to read it">
        <ul className="grid grid-cols-2 gap-2">
          {Object.values(THINGS).map((thing) => (
            <li key={thing.noun} className="flex items-center gap-2">
              <IconTile {...thing} /> {thing.noun}
            </li>
          ))}
        </ul>
        <p className="text-muted text-xs">
          A solid arrow sets something off or changes it. A dashed one is only read. Red ones form a loop.
        </p>
      </PanelSection>
    </>
  );
}
