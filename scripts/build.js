import { prepare } from "./steps.js";

// `npm pack` runs this too, and its standard output is the name of the tarball.
await prepare("all", console.error);
