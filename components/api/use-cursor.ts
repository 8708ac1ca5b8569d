import { useUrlState } from "@/components/ui/use-url-state";

/** Which cursor led to which. It outlives a visit to another page; after a reload, "previous" is the first page. */
const cameFrom = new Map<string, string>();

/** Keyset paging, with the position kept in the URL. Clear the parameter when the filter changes. */
export function useCursor(parameter = "after") {
  const [after, setAfter] = useUrlState(parameter);

  function goTo(next: string) {
    cameFrom.set(next, after);
    setAfter(next);
  }

  return {
    after: after || undefined,
    /** The props of a `Pager`, given the page's `next`. */
    pager: (next?: string) => ({
      onPrevious: after ? () => setAfter(cameFrom.get(after) ?? "") : undefined,
      onNext: next ? () => goTo(next) : undefined,
    }),
  };
}
