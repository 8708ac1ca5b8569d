"use client";

import { useQuery } from "@tanstack/react-query";
import { Download, SearchX } from "lucide-react";
import { unwrap } from "@/components/api/client";
import { buttonClass } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { EmptyState, Loaded } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import type { ApiDocument } from "@/lib/http/openapi/document";
import { type Route, RouteRow } from "./route";

const DOCUMENT_URL = "/cxs/openapi.json";

// The typed client covers /api only.
const fetchDocument = () => unwrap(fetch(DOCUMENT_URL)) as Promise<ApiDocument>;

function routesMatching({ paths }: ApiDocument, text: string): Route[] {
  const words = text.toLowerCase().split(/\s+/);
  const routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
  return routes.filter(({ method, path, summary, tags }) => {
    const about = [method, path, summary, ...tags].join(" ").toLowerCase();
    return words.every((word) => about.includes(word));
  });
}

function Groups({ document, text }: { document: ApiDocument; text: string }) {
  const [openId, setOpenId] = useUrlState("route");
  const found = routesMatching(document, text);
  if (found.length === 0) return <EmptyState icon={SearchX} title="No route matches" />;
  const groups = document.tags.map(({ name }) => ({ name, routes: found.filter(({ tags }) => tags.includes(name)) }));
  return groups
    .filter(({ routes }) => routes.length > 0)
    .map(({ name, routes }) => (
      <Card key={name} title={name} flush>
        <ul className="divide-y">
          {routes.map((route) => (
            <RouteRow
              key={route.operationId}
              route={route}
              schemas={document.components.schemas}
              open={route.operationId === openId}
              onToggle={() => setOpenId(route.operationId === openId ? "" : route.operationId)}
            />
          ))}
        </ul>
      </Card>
    ));
}

export function ApiReference() {
  const [text, setText] = useUrlState("q");
  const query = useQuery({ queryKey: ["openapi"], queryFn: fetchDocument, staleTime: "static" });
  return (
    <Page
      title="API reference"
      subtitle="Send an API key as a bearer token, or a user name and password with HTTP Basic."
      actions={
        <>
          <SearchBox label="Search routes" value={text} onChange={setText} />
          <a href={DOCUMENT_URL} download="portrait-openapi.json" className={buttonClass({})}>
            <Download />
            OpenAPI
          </a>
        </>
      }
    >
      <Loaded query={query}>{(document) => <Groups document={document} text={text} />}</Loaded>
    </Page>
  );
}
