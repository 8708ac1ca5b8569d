import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import type { DefinitionKind, DefinitionOf, DefinitionRef } from "@/lib/model/definitions";
import type { Detail, Listing, ListRequest, Version } from "@/lib/services/library/read";

// The routes serve every kind, so their types cannot say that a segment's route answers with a segment.
const ofKind = <Answer>(answer: Promise<unknown>) => answer as Promise<Answer>;

const all = api.definitions[":kind"];
const one = all[":id"];
const paramOf = ({ kind, id }: DefinitionRef) => ({ param: { kind, id: encodeURIComponent(id) } });

const WHILE_REBUILDING_MS = 1000;
const isRebuilding = ({ rebuild }: Pick<Detail, "rebuild">) => rebuild !== undefined && !rebuild.error;

export function useDefinitions<Kind extends DefinitionKind>(kind: Kind, request: Partial<ListRequest> = {}) {
  const query = Object.fromEntries(
    Object.entries(request).flatMap(([name, value]) => (value ? [[name, String(value)]] : [])),
  );
  return useQuery({
    queryKey: ["definitions", kind, query],
    queryFn: () => ofKind<Listing<Kind>>(unwrap(all.$get({ param: { kind }, query }))),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => Boolean(state.data?.items.some(isRebuilding)) && WHILE_REBUILDING_MS,
  });
}

export const useDefinition = <Kind extends DefinitionKind>(kind: Kind, id: string) =>
  useQuery({
    queryKey: ["definition", kind, id],
    queryFn: () => ofKind<Detail<Kind>>(unwrap(one.$get(paramOf({ kind, id })))),
    refetchInterval: ({ state }) => state.data !== undefined && isRebuilding(state.data) && WHILE_REBUILDING_MS,
  });

export const useVersions = <Kind extends DefinitionKind>(kind: Kind, id: string) =>
  useQuery({
    queryKey: ["versions", kind, id],
    queryFn: () => ofKind<{ versions: Version<Kind>[] }>(unwrap(one.versions.$get(paramOf({ kind, id })))),
  });

export interface SaveOptions {
  /** The version that was edited. A save over any other is refused with 409. */
  expectedVersion?: number;
  /** Whether people who join or leave because of this save set off rules. */
  raiseEvents?: boolean;
}

const queryOf = ({ expectedVersion, raiseEvents }: SaveOptions) => ({
  expectedVersion: expectedVersion?.toString(),
  raiseEvents: raiseEvents ? "true" : undefined,
});

/** Without an id, one is made from the name. */
export const createDefinition = <Kind extends DefinitionKind>(
  kind: Kind,
  json: Record<string, unknown>,
  options: SaveOptions = {},
) => ofKind<DefinitionOf[Kind]>(unwrap(all.$post({ param: { kind }, query: queryOf(options), json })));

export const saveDefinition = <Kind extends DefinitionKind>(
  kind: Kind,
  json: DefinitionOf[Kind],
  options: SaveOptions = {},
) =>
  ofKind<DefinitionOf[Kind]>(
    unwrap(one.$put({ ...paramOf({ kind, id: json.itemId }), query: queryOf(options), json })),
  );

export const switchDefinition = (ref: DefinitionRef, enabled: boolean) =>
  unwrap(one.$patch({ ...paramOf(ref), json: { enabled } }));

export const duplicateDefinition = (ref: DefinitionRef) =>
  ofKind<{ itemId: string }>(unwrap(one.duplicate.$post(paramOf(ref))));

export const deleteDefinition = (ref: DefinitionRef) => unwrap(one.$delete(paramOf(ref)));
