import type { Portrait } from "./portrait";

/** State that is made on first use and lives as long as its runtime. */
export function perPortrait<State>(create: (portrait: Portrait) => State): (portrait: Portrait) => State {
  const states = new WeakMap<Portrait, State>();
  return (portrait) => {
    const state = states.get(portrait) ?? create(portrait);
    states.set(portrait, state);
    return state;
  };
}
