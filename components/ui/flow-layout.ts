import { Graph, layout } from "@dagrejs/dagre";

export interface Size {
  width: number;
  height: number;
}

interface Point {
  x: number;
  y: number;
}

export type Box = Size & Point;
export type Direction = "down" | "right";

const GAPS = { down: { ranksep: 38, nodesep: 24 }, right: { ranksep: 64, nodesep: 14, edgesep: 8 } };
const MARGIN = 26;
/** Below this, text is too small to read, and panning is the better way to see the rest. */
const LEAST_FITTED_ZOOM = 0.75;

/**
 * Where each node stands when the edges run in one direction. From left to right, each edge also gets the points that
 * lead it past the columns between its ends.
 */
export function layOut(
  nodes: readonly (Size & { id: string })[],
  edges: readonly { source: string; target: string }[],
  direction: Direction,
): { boxes: Map<string, Box>; detours: Point[][] } {
  // The library keeps nodes in plain objects, so it gets positions in place of ids that users chose.
  const names = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const graph = new Graph().setGraph({ rankdir: direction === "down" ? "TB" : "LR", ...GAPS[direction] });
  for (const [index, { width, height }] of nodes.entries()) graph.setNode(`n${index}`, { width, height });
  for (const { source, target } of edges) {
    const [from, to] = [names.get(source), names.get(target)];
    if (from && to) graph.setEdge(from, to, {});
  }
  layout(graph);
  const boxes = new Map(
    nodes.map(({ id, width, height }, index) => {
      const { x = 0, y = 0 } = graph.node(`n${index}`);
      return [id, { x: x - width / 2, y: y - height / 2, width, height }];
    }),
  );
  const detours = edges.map(({ source, target }) => {
    const [from, to] = [boxes.get(source), boxes.get(target)];
    if (direction === "down" || !from || !to || to.x <= from.x) return [];
    const points: Point[] = graph.edge(names.get(source) ?? "", names.get(target) ?? "")?.points ?? [];
    return points.slice(1, -1).flatMap(({ x, y }) => {
      const passed = [...boxes.values()].find((box) => box.x < x && x < box.x + box.width);
      return passed ? [passed.x, passed.x + passed.width].map((side) => ({ x: side, y })) : [];
    });
  });
  return { boxes, detours };
}

/** An SVG path that is level at each of the points. */
export const curveThrough = (points: Point[]) =>
  points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      return last ? `C${(last.x + x) / 2},${last.y} ${(last.x + x) / 2},${y} ${x},${y}` : `M${x},${y}`;
    })
    .join(" ");

export interface View {
  x: number;
  y: number;
  zoom: number;
}

/** The view moved as little as it takes to show a box. */
export function revealing(view: View, box: Box | undefined, frame: Size): View {
  if (!box) return view;
  const shifted = (offset: number, start: number, length: number, room: number) =>
    Math.max(Math.min(offset, room - MARGIN - (start + length) * view.zoom), MARGIN - start * view.zoom);
  return {
    x: shifted(view.x, box.x, box.width, frame.width),
    y: shifted(view.y, box.y, box.height, frame.height),
    zoom: view.zoom,
  };
}

/** Shows as much as stays readable: centred, or from the top when the edges run down. */
export function fitted(boxes: Box[], frame: Size, direction: Direction, leastZoom = LEAST_FITTED_ZOOM): View {
  const width = Math.max(1, ...boxes.map((box) => box.x + box.width));
  const height = Math.max(1, ...boxes.map((box) => box.y + box.height));
  const fit = Math.min((frame.width - 2 * MARGIN) / width, (frame.height - 2 * MARGIN) / height);
  const zoom = Math.max(leastZoom, Math.min(fit, 1));
  const centred = (room: number, length: number) => Math.max(MARGIN, Math.round((room - length * zoom) / 2));
  return { x: centred(frame.width, width), y: direction === "down" ? MARGIN : centred(frame.height, height), zoom };
}
