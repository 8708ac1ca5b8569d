"use client";

import { ForbiddenPage } from "@/components/shell/lost-pages";
import { useCan } from "@/components/ui/access";
import { Page } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { ImportDraft } from "./import-draft";
import { ImportResult } from "./import-result";
import { useChoices, useImport } from "./queries";
import { IMPORTS_PAGE } from "./words";

export function ImportPage({ id }: { id: string }) {
  const report = useImport(id);
  const canImport = useCan("profiles:write");
  const choices = useChoices();
  if (report.data && report.data.status !== "draft") return <ImportResult report={report.data} />;
  if (report.data && !canImport) return <ForbiddenPage title="Import" />;
  if (report.data && choices.data) return <ImportDraft report={report.data} choices={choices.data} />;
  return (
    <Page title="Import" parent={IMPORTS_PAGE}>
      <Loaded<unknown> query={report.data ? choices : report}>{() => null}</Loaded>
    </Page>
  );
}
