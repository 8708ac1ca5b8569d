"use client";

import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { ApiOperation } from "@/lib/http/openapi/document";
import { Fields } from "./fields";
import { fieldsOf, type Schemas, typeName } from "./shapes";

export interface Route extends ApiOperation {
  method: string;
  path: string;
}

const METHOD_TONES: Record<string, Tone> = { GET: "blue", POST: "green", PUT: "orange", DELETE: "danger" };

function Part({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <h3 className="font-semibold text-label">{title}</h3>
      {children}
    </div>
  );
}

function Body({ content = {}, schemas }: { content?: ApiOperation["responses"][string]["content"]; schemas: Schemas }) {
  return Object.entries(content).map(([mediaType, { schema }]) => (
    <div key={mediaType}>
      <p className="text-muted text-xs">
        {typeName(schema)}, as {mediaType}
      </p>
      <Fields fields={fieldsOf(schema, schemas)} schemas={schemas} />
    </div>
  ));
}

function curlCommand({ method, path, security, requestBody }: Route): string {
  const [mediaType] = Object.keys(requestBody?.content ?? {});
  const body = mediaType?.startsWith("multipart")
    ? "-F file=@FILE"
    : `-H 'Content-Type: ${mediaType}' --data-binary @FILE`;
  const lines = [
    `curl -X ${method} '${window.location.origin}${path}'`,
    !security && `-H "Authorization: Bearer $PORTRAIT_KEY"`,
    mediaType && body,
  ];
  return lines.filter(Boolean).join(" \\\n  ");
}

function Details({ route, schemas }: { route: Route; schemas: Schemas }) {
  const { description, parameters, requestBody, responses } = route;
  const permission = route["x-permission"];
  const fields = parameters.map((parameter) => ({ ...parameter, name: `${parameter.name} (${parameter.in})` }));
  return (
    <div className="flex flex-col gap-3.5 border-t bg-canvas px-3.5 py-3">
      <p className="text-ink-soft">
        {description} {permission ? `Needs the permission ${permission}.` : "Needs no credentials."}
      </p>
      <div className="grid gap-x-8 gap-y-3.5 md:grid-cols-2">
        <div className="flex min-w-0 flex-col gap-3.5">
          <Part title="Example">
            <pre className="wrap-anywhere whitespace-pre-wrap rounded-lg border bg-surface p-2.5 font-mono text-xs">
              {curlCommand(route)}
            </pre>
          </Part>
          {fields.length > 0 && (
            <Part title="Parameters">
              <Fields fields={fields} schemas={schemas} />
            </Part>
          )}
          {requestBody && (
            <Part title="Body">
              <Body content={requestBody.content} schemas={schemas} />
            </Part>
          )}
        </div>
        <div className="flex min-w-0 flex-col gap-3.5">
          {Object.entries(responses).map(([status, { description: meaning, content }]) => (
            <Part key={status} title={`${status}: ${meaning}`}>
              <Body content={content} schemas={schemas} />
            </Part>
          ))}
        </div>
      </div>
    </div>
  );
}

interface RouteRowProps {
  route: Route;
  schemas: Schemas;
  open: boolean;
  onToggle(): void;
}

export function RouteRow({ route, schemas, open, onToggle }: RouteRowProps) {
  return (
    <li>
      <button
        type="button"
        aria-expanded={open}
        className="flex w-full flex-wrap items-center gap-x-3 px-3.5 py-2 text-left -outline-offset-2 hover:bg-subtle"
        onClick={onToggle}
      >
        <Badge tone={METHOD_TONES[route.method]} className="w-16 justify-center">
          {route.method}
        </Badge>{" "}
        <code className="wrap-anywhere font-mono text-xs">{route.path}</code>{" "}
        <span className="grow text-ink-soft">{route.summary}</span>
        <ChevronRight className={open ? "rotate-90 text-muted" : "text-muted"} />
      </button>
      {open && <Details route={route} schemas={schemas} />}
    </li>
  );
}
