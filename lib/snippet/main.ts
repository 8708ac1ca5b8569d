import { startPortrait } from "./portrait";

// The script that sites load from /tracker/portrait.js.

type Portrait = ReturnType<typeof startPortrait>;
type Task = (portrait: Portrait) => void;

declare global {
  interface Window {
    /** Until the script has started, a list of what to do once it has. */
    portrait?: Task[] | (Portrait & { push(task: Task): void });
  }
}

const script = document.currentScript;

function start() {
  const tasks = window.portrait ?? [];
  // The tag may be in the page twice. An element with the id "portrait" also shows up under that name.
  if (!(script instanceof HTMLScriptElement) || "track" in tasks) return;
  const portrait = startPortrait(script);
  function push(task: Task) {
    try {
      task(portrait);
    } catch (error) {
      reportError(error);
    }
  }
  window.portrait = { ...portrait, push };
  if (Array.isArray(tasks)) tasks.forEach(push);
}

/** The title and the meta tags must have been read, and a page that the browser only prepared has not been viewed. */
function startWhenShown() {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", startWhenShown, { once: true });
  else if ("prerendering" in document && document.prerendering) addEventListener("prerenderingchange", start, true);
  else start();
}

startWhenShown();
