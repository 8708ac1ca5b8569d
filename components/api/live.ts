/** How often a screen marked "Live" asks again. React Query pauses this while the tab is hidden. */
export const LIVE_INTERVAL_MS = 3000;
