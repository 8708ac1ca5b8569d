import { prepare } from "./steps.js";

await prepare("all");
