"use client";

import { useState } from "react";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Page, PanelSection } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import { Switch } from "@/components/ui/toggles";
import { useDebounced } from "@/components/ui/use-debounced";
import { useUrlState } from "@/components/ui/use-url-state";
import { CodeBlock } from "./code-block";
import { FirstEvent } from "./first-event";
import { consoleLine, scopeOf, scriptTag } from "./script-tag";
import { GET_STARTED } from "./welcome-page";

const ABILITIES = [
  { title: "Page views", text: "With where the visitor came from, and in single-page apps too." },
  { title: "Downloads", text: "Clicks on links to documents, archives and other files." },
  {
    title: "Forms",
    text: "That a named form was sent. Its fields are read only once a rule, goal or segment names the form, and passwords and card numbers never.",
  },
  {
    title: "Your own events",
    text: "Anything else is one line for your developer.",
    code: 'portrait.track("order", {amount: 29})',
  },
  {
    title: "Consents",
    text: "What someone agreed to is kept on their profile, with its history.",
    code: 'portrait.consent("newsletter", true)',
  },
];

const PANEL = ABILITIES.map(({ title, text, code }) => (
  <PanelSection key={title} title={title}>
    <p className="-mt-1.5 text-ink-soft">{text}</p>
    {code && <code className="rounded-md bg-subtle px-2 py-1.5 font-mono text-[11px]">{code}</code>}
  </PanelSection>
));

export function TrackPage() {
  const [siteInUrl, setSiteInUrl] = useUrlState("site");
  const [site, setSite] = useState(siteInUrl);
  const [consent, setConsent] = useUrlState("consent");
  const scope = scopeOf(site);
  const { origin, hostname } = window.location;
  return (
    <Page title="Track your site" parent={GET_STARTED} panel={PANEL}>
      <Card title="1. Name your site" className="flex flex-col items-start">
        <Field label="Address or name" hint={`Its events get the scope “${scope}”.`} className="mb-3.5 w-full max-w-sm">
          <Input
            value={site}
            placeholder="example.com"
            onChange={({ target }) => {
              setSite(target.value);
              setSiteInUrl(target.value);
            }}
          />
        </Field>
        <Switch
          label="Wait until a visitor agrees to be tracked"
          checked={Boolean(consent)}
          onChange={(waits) => setConsent(waits ? "wait" : "")}
        />
      </Card>
      <Card title="2. Put this tag in every page">
        <div className="flex flex-col gap-3">
          <p className="text-ink-soft">
            It goes before <code>{"</head>"}</code>, or wherever your site builder or tag manager takes custom code.
          </p>
          <CodeBlock label="The script tag" code={scriptTag(origin, scope, Boolean(consent))} />
          {consent && (
            <>
              <p className="text-ink-soft">
                Nothing is sent and no cookie is set until your consent banner runs this. For a refusal, it runs{" "}
                <code>deny()</code> in place of <code>allow()</code>.
              </p>
              <CodeBlock
                label="The line for your banner"
                code="(window.portrait ||= []).push(() => portrait.allow())"
              />
            </>
          )}
          {/^(localhost|127\.|\[::1\])/.test(hostname) && (
            <Notice>
              Only this computer can reach {origin}, which is enough for a try. For real visitors, give Portrait a
              public HTTPS address and copy the tag from there.
            </Notice>
          )}
          <details>
            <summary className="link w-fit">Try it without changing your site</summary>
            <p className="my-2 text-ink-soft">Open your site, press F12, and paste this into the console.</p>
            <CodeBlock label="The line for the console" code={consoleLine(origin, scope)} />
          </details>
        </div>
      </Card>
      <FirstEvent scope={useDebounced(scope)} />
    </Page>
  );
}
