import type { Tracker, TrackerEvent } from "apache-unomi-tracker";
import { fieldsOf } from "./forms";

const FILE =
  /\.(pdf|docx?|xlsx?|pptx?|od[tsp]|rtf|txt|csv|epub|ics|zip|gz|tgz|rar|7z|dmg|pkg|exe|msi|apk|mp[34]|mov|wav)$/i;

export interface Recorder {
  /** The event is built once the tracker describes the current page. */
  record(build: (tracker: Tracker) => TrackerEvent): void;
  /** Whether a definition in Portrait names this form, link or video. */
  isWatched(type: string, parameter: string, name: string): boolean;
}

export const onPage = (tracker: Tracker, eventType: string, target?: Parameters<Tracker["buildTarget"]>) =>
  tracker.buildEvent(eventType, target && tracker.buildTarget(...target), tracker.buildSourcePage());

// A form's field called "name" or "id" hides the form's property of that name.
const namesOf = (element: Element) => ["name", "id"].flatMap((attribute) => element.getAttribute(attribute) || []);

function submitted(form: HTMLFormElement, { record, isWatched }: Recorder): void {
  const watched = namesOf(form).find((name) => isWatched("formEventCondition", "formId", name));
  const name = watched ?? namesOf(form)[0];
  if (name === undefined) return;
  const fields = watched || form.hasAttribute("data-portrait-fields") ? fieldsOf(form) : {};
  record((tracker) => ({ ...tracker.buildFormEvent(name), flattenedProperties: { fields } }));
}

function readable(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

function clicked(element: Element, { record, isWatched }: Recorder): void {
  if (element instanceof HTMLAnchorElement && (element.hasAttribute("download") || FILE.test(element.pathname))) {
    const address = element.origin === location.origin ? element.pathname : element.origin + element.pathname;
    const filePath = element.protocol.startsWith("http") ? readable(address) : element.download || "file";
    record((tracker) => onPage(tracker, "download", [filePath.slice(0, 255), "file", { filePath }]));
  }
  const name =
    element.getAttribute("data-portrait-click") ||
    namesOf(element).find((each) => isWatched("clickOnLinkEventCondition", "itemId", each));
  if (name) record((tracker) => onPage(tracker, "click", [name, element.localName]));
}

/** Listens on the document, so that elements added later count too, and never holds up or changes what the page does. */
export function listen(recorder: Recorder): void {
  function on(types: string[], handle: (element: Element, event: Event) => void) {
    const listener = (event: Event) => {
      const path = event.composedPath().filter((target) => target instanceof Element);
      if (path.some((element) => element.hasAttribute("data-portrait-ignore"))) return;
      for (const element of path) handle(element, event);
    };
    for (const type of types) document.addEventListener(type, listener, { capture: true });
  }

  on(["submit"], (element) => element instanceof HTMLFormElement && submitted(element, recorder));
  on(["click", "auxclick"], (element, event) => {
    if (event instanceof MouseEvent && event.button < 2) clicked(element, recorder);
  });
  on(["play", "ended"], (element, { type: action }) => {
    if (element instanceof HTMLMediaElement && recorder.isWatched("videoViewEventCondition", "videoId", element.id))
      recorder.record((tracker) => onPage(tracker, "video", [element.id, "video", { action }]));
  });
}
