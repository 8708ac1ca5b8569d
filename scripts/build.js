import { buildPages, buildServer } from "./steps.js";

await buildServer();
await buildPages();
