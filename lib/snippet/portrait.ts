import { useTracker as createTracker, type DigitalData, type TrackerEvent } from "apache-unomi-tracker";
import type { ContextResponse } from "@/lib/model/context";
import { listen, onPage, type Recorder } from "./listeners";
import { Outbox } from "./outbox";
import { describePage, pageParameters, watchPages } from "./pages";
import { visitorOf } from "./visitor";

interface Wishes {
  events?: TrackerEvent[];
  properties?: string[];
  personalization?: Personalization;
}

interface Personalization {
  id: string;
  strategy?: string;
  strategyOptions?: { fallback?: string };
}

/** Starts tracking, and gives what a site's own code may call. docs/tracking.md describes it. */
export function startPortrait(script: HTMLScriptElement) {
  const scope = script.dataset.scope || location.hostname.replace(/^www\./, "");
  const contextServerUrl = new URL("..", script.src).href.replace(/\/$/, "");
  const { dataset: marks } = document.documentElement;
  const visitor = visitorOf(script.dataset);
  const tracker = createTracker();
  let page: DigitalData["page"];
  let latest: ContextResponse | undefined;

  const outbox = new Outbox(visitor, (context) => {
    latest = context;
    visitor.profile.set(context.profileId);
    marks.portraitSegments = context.profileSegments?.join(" ");
  });

  function prepare({ events = [], properties, personalization }: Wishes = {}) {
    tracker.initTracker({
      scope,
      page,
      events,
      personalizationCallback: personalization && [{ personalization }],
      wemInitConfig: {
        contextServerUrl,
        requireSegments: true,
        requireScores: true,
        requiredProfileProperties: properties,
      },
    });
  }

  /** Has the tracker write a context request, and posts it through the outbox. */
  function request(wishes: Wishes, startsOver = false): Promise<ContextResponse | undefined> {
    return new Promise((resolve) => {
      prepare(wishes);
      tracker.ajax = ({ url, jsonData }) => resolve(outbox.send(url, jsonData));
      tracker.loadContext(false, startsOver, true);
    });
  }

  function sendView() {
    prepare();
    const view = tracker.buildEvent("view", tracker.buildTargetPage(), tracker.buildSource(scope, "site"));
    void request({
      events: [{ ...view, flattenedProperties: location.search ? { URLParameters: pageParameters() } : {} }],
    });
  }

  const settlePage = watchPages((referringURL) => {
    page = describePage(referringURL);
    sendView();
  });

  async function record(build: Parameters<Recorder["record"]>[0]): Promise<boolean> {
    settlePage();
    const answer = request({ events: [build(tracker)] });
    if (visitor.permission() !== "allowed") return false;
    return (await answer)?.processedEvents === 1;
  }

  /** A question is never left waiting for consent: the page has to show something. */
  async function ask(wishes: Wishes) {
    settlePage();
    return visitor.permission() === "allowed" ? request(wishes) : undefined;
  }

  listen({
    record,
    isWatched: (type, parameter, name) =>
      Boolean(
        latest?.trackedConditions?.some((each) => each.type === type && each.parameterValues[parameter] === name),
      ),
  });

  const track = (eventType: string, properties: Record<string, unknown> = {}) =>
    record(() => ({ ...onPage(tracker, eventType), properties }));

  const consent = (typeIdentifier: string, isGranted: boolean) =>
    track("modifyConsent", { consent: { scope, typeIdentifier, status: isGranted ? "GRANTED" : "DENIED" } });

  function forget() {
    outbox.flush();
    visitor.forget();
    delete marks.portraitSegments;
  }

  return {
    track,
    consent,
    allow() {
      if (visitor.choice.get() === "allowed") return;
      const wasDenied = visitor.permission() === "denied";
      visitor.choice.set("allowed");
      outbox.next();
      if (wasDenied) sendView();
      void consent("tracking", true);
    },
    deny() {
      if (visitor.permission() === "allowed") void consent("tracking", false);
      forget();
      visitor.choice.set("denied");
      outbox.next();
    },
    /** For when someone signs out. */
    reset() {
      forget();
      // Portrait's own cookie may still name the old profile, and only a request can replace it.
      void request({}, true);
      outbox.flush();
    },
    context: (properties: string[] = []) => ask({ properties }),
    async personalize(personalization: Personalization): Promise<string | undefined> {
      const fallback = personalization.strategyOptions?.fallback;
      const context = await ask({ personalization: { strategy: "matching-first", ...personalization } });
      const result = context?.personalizationResults?.[personalization.id];
      return result?.additionalResultInfos.inControlGroup ? fallback : (result?.contentIds[0] ?? fallback);
    },
  };
}
