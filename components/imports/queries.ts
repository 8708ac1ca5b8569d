import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { type FileSurvey, type ImportPlan, isUnderWay } from "@/lib/model/import";

const POLL_MS = 500;
export const HISTORY_PAGE = 25;

export const importRoute = api.imports[":id"];

export const useImports = (offset: number) =>
  useQuery({
    queryKey: ["imports", offset],
    queryFn: () => unwrap(api.imports.$get({ query: { offset: String(offset), limit: String(HISTORY_PAGE) } })),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => state.data?.list.some(({ status }) => isUnderWay(status)) === true && 2 * POLL_MS,
  });
export type ImportSummary = NonNullable<ReturnType<typeof useImports>["data"]>["list"][number];

export const useImport = (id: string) =>
  useQuery({
    queryKey: ["import", id],
    queryFn: () => unwrap(importRoute.$get({ param: { id } })),
    refetchInterval: ({ state }) => state.data !== undefined && isUnderWay(state.data.status) && POLL_MS,
  });
export type ImportReport = NonNullable<ReturnType<typeof useImport>["data"]>;

/** The properties, lists and scopes that a plan can name. */
export const useChoices = () =>
  useQuery({ queryKey: ["import-choices"], queryFn: () => unwrap(api.imports.choices.$get()) });
export type Choices = NonNullable<ReturnType<typeof useChoices>["data"]>;

export const usePreview = (id: string, { layout }: FileSurvey, plan: ImportPlan, enabled: boolean) =>
  useQuery({
    queryKey: ["import-preview", id, layout, plan],
    queryFn: ({ signal }) => unwrap(importRoute.preview.$post({ param: { id }, json: plan }, { init: { signal } })),
    enabled,
    placeholderData: keepPreviousData,
    // Starting the import must not ask again, and a plan that comes back has to be kept by the draft again.
    staleTime: "static",
    gcTime: 0,
  });
export type Preview = NonNullable<ReturnType<typeof usePreview>["data"]>;
