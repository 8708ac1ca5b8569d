import type { MapEdge } from "@/lib/services/map/graph";

/** All that follows from a thing, or leads to it, the nearest first. Each comes with the edge that first reached it. */
export function reach(edges: readonly MapEdge[], start: string, way: "downstream" | "upstream"): Map<string, MapEdge> {
  const [near, far] = way === "downstream" ? (["from", "to"] as const) : (["to", "from"] as const);
  const reached = new Map<string, MapEdge>();
  const queue = [start];
  for (const key of queue) {
    for (const edge of edges) {
      if (edge[near] !== key || edge[far] === start || reached.has(edge[far])) continue;
      reached.set(edge[far], edge);
      queue.push(edge[far]);
    }
  }
  return reached;
}
