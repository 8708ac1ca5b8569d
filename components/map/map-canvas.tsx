import clsx from "clsx";
import { Badge } from "@/components/ui/badge";
import { Flow, FlowCard, type FlowEdge } from "@/components/ui/flow";
import type { MapEdge, MapNode, WorkspaceMap } from "@/lib/services/map/graph";
import { THINGS } from "./things";

export function StateBadge({ state }: Pick<MapNode, "state">) {
  if (!state) return null;
  return state === "off" ? <Badge>Off</Badge> : <Badge tone="danger">Missing</Badge>;
}

interface MapCanvasProps extends WorkspaceMap {
  focus?: string;
  onFocus(key: string): void;
}

export function MapCanvas({ nodes, edges, loops, focus, onFocus }: MapCanvasProps) {
  const keys = new Set(nodes.map(({ key }) => key));

  function drawn({ from, to, relation }: MapEdge): FlowEdge {
    const edge = { source: from, target: to, dashed: relation === "informs" };
    if (!edge.dashed && loops.some((loop) => loop.includes(from) && loop.includes(to)))
      return { ...edge, tone: "danger" };
    return from === focus || to === focus ? { ...edge, tone: "accent" } : edge;
  }

  const card = ({ key, kind, name, state }: MapNode) => (
    <button
      type="button"
      title={name}
      aria-label={`${THINGS[kind].noun}: ${name}`}
      aria-pressed={key === focus}
      className="block w-full rounded-xl"
      onClick={() => onFocus(key === focus ? "" : key)}
    >
      <FlowCard
        {...THINGS[kind]}
        title={name}
        selected={key === focus}
        count={<StateBadge state={state} />}
        className={clsx("px-2.5! py-2! hover:border-accent", state && "border-dashed")}
      />
    </button>
  );

  return (
    <Flow
      label="Map"
      direction="right"
      className="min-h-96 grow"
      leastZoom={0.5}
      shown={focus}
      nodes={nodes.map((node) => ({ id: node.key, width: 200, content: card(node) }))}
      edges={edges.filter(({ from, to }) => keys.has(from) && keys.has(to)).map(drawn)}
    />
  );
}
