/** The built-in rules that may be switched on and off. Portrait itself relies on the others. */
export const SWITCHABLE_RULES = new Set(["countPageViews", "mergeOnLogin"]);
