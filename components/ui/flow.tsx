"use client";

import "@xyflow/react/base.css";
import {
  Background,
  BaseEdge,
  type Edge,
  type EdgeProps,
  Handle,
  MarkerType,
  type Node,
  type NodeProps,
  type OnNodesChange,
  Position,
  ReactFlow,
  type XYPosition,
} from "@xyflow/react";
import clsx from "clsx";
import { type LucideIcon, Maximize, Minus, Plus } from "lucide-react";
import { type ReactNode, useCallback, useMemo, useState } from "react";
import { IconTile, type Tone } from "./badge";
import { IconButton } from "./button";
import { curveThrough, type Direction, fitted, layOut, revealing, type Size, type View } from "./flow-layout";

export interface FlowNode {
  id: string;
  content: ReactNode;
  width?: number;
  draggable?: boolean;
}

export interface FlowEdge {
  source: string;
  target: string;
  label?: string;
  tone?: "accent" | "danger";
  dashed?: boolean;
  /** Orders its two nodes, and is not drawn. */
  hidden?: boolean;
}

interface FlowProps {
  label: string;
  nodes: readonly FlowNode[];
  edges: readonly FlowEdge[];
  direction?: Direction;
  /** The id of a node to keep in view. */
  shown?: string;
  /** How far it may shrink to show everything. */
  leastZoom?: number;
  /** A draggable node was let go below these others. */
  onDrop?(id: string, above: string[]): void;
  /** It needs a height. */
  className?: string;
}

type CardNode = Node<{ content: ReactNode; direction: Direction; onFocus(): void }>;

const CARD: Size = { width: 270, height: 68 };
const ZOOM = { least: 0.2, most: 1.5, step: 1.25 };

function Slot({ data: { content, direction, onFocus } }: NodeProps<CardNode>) {
  const [entry, exit] = direction === "down" ? [Position.Top, Position.Bottom] : [Position.Left, Position.Right];
  return (
    <div className="pointer-events-auto" onFocusCapture={({ target }) => target.matches(":focus-visible") && onFocus()}>
      <Handle type="target" position={entry} isConnectable={false} className="invisible" />
      {content}
      <Handle type="source" position={exit} isConnectable={false} className="invisible" />
    </div>
  );
}

/** An edge that goes round the nodes between its ends. */
function Detour({
  sourceX,
  sourceY,
  targetX,
  targetY,
  data,
  style,
  markerEnd,
}: EdgeProps<Edge<{ via: XYPosition[] }>>) {
  const path = curveThrough([{ x: sourceX, y: sourceY }, ...(data?.via ?? []), { x: targetX, y: targetY }]);
  return <BaseEdge path={path} style={style} markerEnd={markerEnd} />;
}

const NODE_TYPES = { card: Slot };
const EDGE_TYPES = { detour: Detour };

function drawn(edge: FlowEdge, direction: Direction, via: XYPosition[] = []): Edge {
  const { source, target, label, tone, dashed, hidden } = edge;
  const color = `var(--color-${tone ?? "faint"})`;
  return {
    id: JSON.stringify([source, target]),
    source,
    target,
    label,
    hidden,
    ...(via.length > 0 && !label && { type: "detour", data: { via } }),
    domAttributes: { "aria-hidden": true },
    style: { stroke: color, strokeWidth: 1.5, strokeDasharray: dashed ? "4 4" : undefined },
    markerEnd: direction === "right" ? { type: MarkerType.ArrowClosed, color } : undefined,
    labelStyle: { fill: "var(--color-muted)", fontSize: 11 },
    labelBgStyle: { fill: "var(--color-canvas)" },
  };
}

function useFrame() {
  const [frame, setFrame] = useState<Size>();
  const ref = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(() => setFrame({ width: element.clientWidth, height: element.clientHeight }));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [frame, ref] as const;
}

function Canvas({ nodes, edges, direction = "down", shown, leastZoom, onDrop, frame }: FlowProps & { frame: Size }) {
  const [heights, setHeights] = useState<ReadonlyMap<string, number>>(new Map());
  const [dragged, setDragged] = useState<{ id: string; position: XYPosition }>();
  const sized = nodes.map(({ id, width = CARD.width }) => ({ id, width, height: heights.get(id) ?? CARD.height }));
  const shape = JSON.stringify([sized, edges.map(({ source, target }) => [source, target]), direction]);
  // The shape stands for all that the layout reads.
  const { boxes, detours } = useMemo(() => layOut(sized, edges, direction), [shape]);

  // Panning and zooming last until there is something else to show.
  const scene = JSON.stringify([nodes.map(({ id }) => id), frame]);
  const [moved, setMoved] = useState<{ scene: string; view: View }>();
  const fitting = revealing(fitted([...boxes.values()], frame, direction, leastZoom), boxes.get(shown ?? ""), frame);
  const view = moved?.scene === scene ? moved.view : fitting;
  const move = (next: View) => setMoved({ scene, view: next });

  function zoomBy(factor: number) {
    const zoom = Math.min(Math.max(view.zoom * factor, ZOOM.least), ZOOM.most);
    const around = (middle: number, offset: number) => middle - ((middle - offset) * zoom) / view.zoom;
    move({ x: around(frame.width / 2, view.x), y: around(frame.height / 2, view.y), zoom });
  }

  const onNodesChange: OnNodesChange<CardNode> = (changes) => {
    const measured = changes
      .getByType("dimensions")
      .flatMap(({ id, dimensions }) => (dimensions ? [[id, dimensions.height] as const] : []));
    if (measured.length > 0) setHeights((known) => new Map([...known, ...measured]));
    for (const { id, position, dragging } of changes.getByType("position")) {
      if (dragging && position) setDragged({ id, position });
    }
  };

  function drop({ id, position }: CardNode) {
    setDragged(undefined);
    const above = [...boxes].filter(([other, box]) => other !== id && box.y < position.y);
    onDrop?.(
      id,
      above.map(([other]) => other),
    );
  }

  const cards = nodes.map(({ id, content, draggable = false }): CardNode => {
    const box = boxes.get(id) ?? { x: 0, y: 0, ...CARD };
    const isDragged = dragged?.id === id;
    return {
      id,
      type: "card",
      position: isDragged ? dragged.position : { x: box.x, y: box.y },
      zIndex: isDragged ? 1 : 0,
      width: box.width,
      initialHeight: box.height,
      measured: heights.has(id) ? { width: box.width, height: box.height } : undefined,
      draggable,
      data: { content, direction, onFocus: () => move(revealing(view, box, frame)) },
    };
  });

  return (
    <>
      <ReactFlow
        nodes={cards}
        edges={edges.map((edge, index) => drawn(edge, direction, detours[index]))}
        edgeTypes={EDGE_TYPES}
        nodeTypes={NODE_TYPES}
        onNodesChange={onNodesChange}
        onNodeDragStop={(_event, node) => drop(node)}
        viewport={view}
        // React Flow also reports, with a stand-in for the event, that it has followed the view given to it.
        onMove={(event, next) => event instanceof Event && move(next)}
        minZoom={ZOOM.least}
        maxZoom={ZOOM.most}
        nodeDragThreshold={4}
        panOnScroll
        zoomOnDoubleClick={false}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        elementsSelectable={false}
        disableKeyboardA11y
        deleteKeyCode={null}
        panActivationKeyCode={null}
        proOptions={{ hideAttribution: true }}
      >
        <Background gap={18} size={1.5} color="var(--color-line-strong)" bgColor="var(--color-canvas)" />
      </ReactFlow>
      <div className="absolute bottom-3 left-3 z-10 flex rounded-lg border bg-surface p-0.5">
        <IconButton icon={Minus} label="Zoom out" onClick={() => zoomBy(1 / ZOOM.step)} />
        <IconButton icon={Plus} label="Zoom in" onClick={() => zoomBy(ZOOM.step)} />
        <IconButton icon={Maximize} label="Fit the view" onClick={() => setMoved(undefined)} />
      </div>
    </>
  );
}

/** A React Flow canvas that lays itself out. What can be clicked or focused is up to each node's content. */
export function Flow(props: FlowProps) {
  const [frame, ref] = useFrame();
  return (
    <section ref={ref} aria-label={props.label} className={clsx("relative min-w-0", props.className)}>
      <div className="absolute inset-0">{frame?.height ? <Canvas {...props} frame={frame} /> : null}</div>
    </section>
  );
}

interface FlowCardProps {
  icon: LucideIcon;
  tone: Tone;
  title: string;
  /** Stands at the end of the title's line. */
  count?: ReactNode;
  selected?: boolean;
  className?: string;
  children?: ReactNode;
}

export function FlowCard({ icon, tone, title, count, selected, className, children }: FlowCardProps) {
  return (
    <span
      className={clsx(
        "flex flex-col gap-1.5 rounded-xl border bg-surface px-3.5 py-2.5 text-left shadow-xs",
        selected && "border-accent ring-1 ring-accent",
        className,
      )}
    >
      <span className="flex items-center gap-2">
        <IconTile icon={icon} tone={tone} />
        <span className="grow truncate font-medium">{title}</span>
        {count}
      </span>
      {children && <span className="wrap-anywhere block text-muted">{children}</span>}
    </span>
  );
}
