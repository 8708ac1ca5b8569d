"use client";

import { useRouter } from "next/navigation";
import { useEffect, useRef, useState } from "react";
import { ConfirmDialog } from "@/components/ui/dialog";

const LEAVING = "portrait:leaving";

/** `router.push`, except that an editor with unsaved changes gets to ask first. */
export function useNavigate() {
  const router = useRouter();
  return (href: string) => {
    if (window.dispatchEvent(new CustomEvent(LEAVING, { cancelable: true, detail: href }))) router.push(href);
  };
}

/** The part of the Navigation API that it takes to hold the Back button. Not every browser has it. */
interface Traversal extends Event {
  navigationType?: string;
  destination?: { url: string };
}

function linkFollowedBy(event: MouseEvent): string | undefined {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const staysHere = event.ctrlKey || event.metaKey || event.shiftKey || link?.target || link?.hasAttribute("download");
  return staysHere || link?.origin !== location.origin || link.pathname.startsWith("/api/") ? undefined : link.href;
}

/** While it is rendered, leaving the page asks first. */
export function LeaveGuard() {
  const router = useRouter();
  const [wanted, setWanted] = useState<string>();
  const isLeaving = useRef(false);

  useEffect(() => {
    const stop = new AbortController();
    const options = { capture: true, signal: stop.signal };
    function hold(event: Event, href: string | undefined) {
      if (
        !href ||
        isLeaving.current ||
        !event.cancelable ||
        new URL(href, location.href).pathname === location.pathname
      )
        return;
      event.preventDefault();
      event.stopPropagation();
      setWanted(href);
    }
    const holdTraversal = (event: Traversal) =>
      event.navigationType === "traverse" && hold(event, event.destination?.url);
    const navigation: unknown = Reflect.get(window, "navigation");

    window.addEventListener("beforeunload", (event) => !isLeaving.current && event.preventDefault(), options);
    window.addEventListener("click", (event) => hold(event, linkFollowedBy(event)), options);
    window.addEventListener(LEAVING, (event) => event instanceof CustomEvent && hold(event, event.detail), options);
    if (navigation instanceof EventTarget) navigation.addEventListener("navigate", holdTraversal, options);
    return () => stop.abort();
  }, []);

  if (!wanted) return null;
  return (
    <ConfirmDialog
      danger
      title="Leave without saving?"
      description="Your changes will be lost."
      confirmLabel="Discard changes"
      onClose={() => setWanted(undefined)}
      onConfirm={() => {
        isLeaving.current = true;
        router.push(wanted);
      }}
    />
  );
}
