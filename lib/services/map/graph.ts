import { Graph, graphlib } from "@dagrejs/dagre";
import { fold } from "@/lib/conditions/fold";
import { nameOfEventType, propertyName, type Vocabulary } from "@/lib/conditions/vocabulary";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import type { Definition } from "@/lib/model/definitions";
import { nameOf, SYSTEM_SCOPE } from "@/lib/model/item";
import { SWITCHABLE_RULES } from "@/lib/model/switchable-rules";
import type { Portrait } from "../portrait";
import { declaredVocabulary } from "../vocabulary/declared";
import { ANY, linksOf, MAPPED_DEFINITIONS, type MapKind, type Relation, type Thing } from "./links";

export interface MapNode extends Thing {
  /** `kind:id` */
  key: string;
  name: string;
  scope?: string;
  /** Missing: it is named by another, and does not exist. */
  state?: "off" | "missing";
}

export interface MapEdge {
  from: string;
  to: string;
  relation: Relation;
}

export interface WorkspaceMap {
  nodes: MapNode[];
  edges: MapEdge[];
  /** Each is the keys of things that can keep setting each other off. */
  loops: string[][];
}

const keyOf = ({ kind, id }: Thing) => `${kind}:${kind === "eventType" ? fold(id) : id}`;

function nodeOf(thing: Thing, catalog: Catalog, vocabulary: Vocabulary): MapNode {
  const { kind, id } = thing;
  const node = { ...thing, key: keyOf(thing) };
  if (kind === "eventType") return { ...node, name: id === ANY ? "Any event" : nameOfEventType(id) };
  if (kind === "property")
    return { ...node, name: id === ANY ? "Any property" : propertyName(vocabulary, "profile", id) };
  const definition = catalog.get(kind, id);
  if (!definition) return { ...node, name: id, state: "missing" };
  const { scope, enabled } = definition.metadata;
  return { ...node, name: nameOf(definition), scope: scope || SYSTEM_SCOPE, state: enabled ? undefined : "off" };
}

/** Portrait's own rules would join everything to everything. A generated one is shown as its goal or campaign. */
function isMapped({ itemType, itemId, metadata }: Definition, catalog: Catalog): boolean {
  if (itemType !== "rule") return true;
  const isStored = catalog.source.stored.some((stored) => stored.itemType === "rule" && stored.itemId === itemId);
  return isStored && (!SWITCHABLE_RULES.has(itemId) || metadata.enabled);
}

/** Events that Portrait raises when things of some kinds change. */
const RAISED_BY: Record<string, MapKind[]> = {
  "eventType:segmententered": ["segment"],
  "eventType:segmentleft": ["segment"],
  "eventType:goal": ["goal"],
  "eventType:rulefired": ["rule"],
  "eventType:profileupdated": ["property", "userList"],
  [`eventType:${ANY}`]: ["eventType"],
};

/** Those events are on the map only if something listens for them, and then what rules change leads to them. */
function impliedEdges(nodes: MapNode[], edges: MapEdge[]): MapEdge[] {
  const changed = new Set(edges.flatMap(({ to, relation }) => (relation === "changes" ? [to] : [])));
  const canChange = ({ kind, key }: MapNode) =>
    !["property", "userList", "eventType"].includes(kind) || changed.has(key);
  return Object.entries(RAISED_BY)
    .filter(([key]) => edges.some(({ from }) => from === key))
    .flatMap(([to, kinds]) =>
      nodes
        .filter((node) => kinds.includes(node.kind) && node.key !== to && canChange(node))
        .map(({ key }): MapEdge => ({ from: key, to, relation: "changes" })),
    );
}

/** Only looking at a value sets nothing off, so a rule that tests the property it sets is no loop. */
function loopsOf(nodes: MapNode[], edges: MapEdge[]): string[][] {
  const working = new Set(nodes.flatMap(({ key, state }) => (state ? [] : [key])));
  const graph = new Graph();
  for (const { from, to, relation } of edges) {
    if (relation !== "informs" && working.has(from) && working.has(to)) graph.setEdge(from, to);
  }
  return graphlib.alg.findCycles(graph).map((loop) => loop.toReversed());
}

export function mapOf(catalog: Catalog): WorkspaceMap {
  const vocabulary = declaredVocabulary(catalog);
  const nodes = new Map<string, MapNode>();
  const edges = new Map<string, MapEdge>();
  function add(thing: Thing): string {
    const key = keyOf(thing);
    if (!nodes.has(key)) nodes.set(key, nodeOf(thing, catalog, vocabulary));
    return key;
  }

  for (const kind of MAPPED_DEFINITIONS) {
    for (const definition of catalog.list(kind).filter((each) => isMapped(each, catalog))) {
      const own = add({ kind, id: definition.itemId });
      for (const { thing, relation } of linksOf(definition, catalog)) {
        const [from, to] = relation === "changes" ? [own, add(thing)] : [add(thing), own];
        const pair = JSON.stringify([from, to]);
        if (relation !== "informs" || !edges.has(pair)) edges.set(pair, { from, to, relation });
      }
    }
  }
  const all = [...nodes.values()];
  const joined = [...edges.values(), ...impliedEdges(all, [...edges.values()])];
  return { nodes: all, edges: joined, loops: loopsOf(all, joined) };
}

/** How event types, rules, properties, lists, segments, scores, goals and campaigns feed each other. */
export const readMap = async (portrait: Portrait) => mapOf(await portrait.catalog.latest());
