"use client";

import { useQuery } from "@tanstack/react-query";
import { Plus, Waypoints } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { useScope } from "@/components/scopes/use-scope";
import { Badge } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { formatNumber, plural } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Loaded, Notice } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import type { MapNode, WorkspaceMap } from "@/lib/services/map/graph";
import { MapCanvas } from "./map-canvas";
import { FocusPanel, OverviewPanel } from "./map-panel";
import { reach } from "./reach";
import { THINGS } from "./things";

/** More would be slow to lay out, and too many to read. */
const MAX_DRAWN = 200;

/** What stands in a line with the focus, the nearest first, without the edges that pass it by. */
function around({ nodes, edges }: WorkspaceMap, focus: string) {
  const sides = [reach(edges, focus, "downstream"), reach(edges, focus, "upstream")].map((side) => [
    focus,
    ...side.keys(),
  ]);
  const rank = new Map(sides.flatMap((keys) => keys.map((key, index) => [key, index] as const)));
  return {
    nodes: nodes.filter(({ key }) => rank.has(key)).sort((a, b) => (rank.get(a.key) ?? 0) - (rank.get(b.key) ?? 0)),
    edges: edges.filter(({ from, to }) => sides.some((keys) => keys.includes(from) && keys.includes(to))),
  };
}

/** A scope's own definitions and those of all scopes, with whatever they touch. */
function inScope({ nodes, edges }: WorkspaceMap, scope: string | undefined): MapNode[] {
  if (!scope) return nodes;
  const own = new Set(nodes.flatMap((node) => (node.scope === scope || node.scope === SYSTEM_SCOPE ? [node.key] : [])));
  const touched = edges.flatMap(({ from, to }) => (own.has(from) || own.has(to) ? [from, to] : []));
  const keys = new Set([...own, ...touched]);
  return nodes.filter(({ key }) => keys.has(key));
}

function WholeMap({ map }: { map: WorkspaceMap }) {
  const [wanted, setFocus] = useUrlState("focus");
  const scope = useScope();
  const focus = map.nodes.find(({ key }) => key === wanted);
  const { nodes, edges } = focus ? around(map, focus.key) : { ...map, nodes: inScope(map, scope) };
  const panel = { map, onFocus: setFocus };
  const actions = (
    <>
      {focus && <Button onClick={() => setFocus("")}>Show everything</Button>}
      <Combobox
        label="Find anything on the map"
        placeholder="Focus on…"
        className="w-64"
        options={map.nodes.map(({ key, name, kind }) => ({ value: key, label: name, hint: THINGS[kind].noun }))}
        value={focus?.key}
        onSelect={setFocus}
      />
    </>
  );
  return (
    <Page
      flush
      title="Map"
      badge={map.loops.length > 0 && <Badge tone="danger">{plural(map.loops.length, "loop")}</Badge>}
      actions={actions}
      panel={focus ? <FocusPanel node={focus} {...panel} /> : <OverviewPanel {...panel} />}
    >
      <div className="flex flex-col gap-2 p-3 empty:hidden">
        {wanted && !focus && <Notice>That is not on the map: nothing feeds it or depends on it.</Notice>}
        {nodes.length > MAX_DRAWN && (
          <Notice>
            Only {MAX_DRAWN} of {formatNumber(nodes.length)} things are drawn. Focus on one to see what is around it.
          </Notice>
        )}
      </div>
      <MapCanvas
        loops={map.loops}
        edges={edges}
        nodes={nodes.slice(0, MAX_DRAWN)}
        focus={focus?.key}
        onFocus={setFocus}
      />
    </Page>
  );
}

export function MapPage() {
  const query = useQuery<WorkspaceMap>({ queryKey: ["map"], queryFn: () => unwrap(api.map.$get()) });
  if (query.data?.nodes.length) return <WholeMap map={query.data} />;
  const start = (
    <ButtonLink needs="definitions:write" href="/segments/new" variant="primary" icon={Plus}>
      New segment
    </ButtonLink>
  );
  return (
    <Page title="Map">
      <Loaded query={query}>
        {() => (
          <EmptyState icon={Waypoints} title="Nothing to map yet" action={start}>
            Once you have segments, rules or goals, this shows how they feed each other and what a change would touch.
          </EmptyState>
        )}
      </Loaded>
    </Page>
  );
}
