// Next reloads the pages by itself. When lib/ changes, only the runtime is replaced: Next and PostgreSQL keep running.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./commands.js";
import { bundleOptions, prepare } from "./steps.js";

/** @typedef {import("../lib/server/runtime").Runtime} Runtime */

let imports = 0;

/** @param {string} bundle */
const importAfresh = (bundle) => import(`${pathToFileURL(path.join(ROOT, "dist", bundle))}?${imports++}`);

/** @type {typeof import("../lib/server/runtime").openRuntime} */
async function openReloadingRuntime(...resources) {
  const { context } = await import("esbuild");
  /** @returns {Promise<Runtime>} */
  const open = async () => (await importAfresh("runtime.js")).openRuntime(...resources);

  /** @type {Runtime} */
  let current;
  let bundled = false;
  async function reload(/** @type {import("esbuild").BuildResult} */ { errors }) {
    if (!bundled || errors.length > 0) return;
    const previous = current;
    current = await open();
    await previous.close();
    console.log("Reloaded the server");
  }

  const bundler = await context(
    bundleOptions("lib/server/runtime.ts", {
      name: "reload",
      setup: (build) => build.onEnd((result) => reload(result).catch(console.error)),
    }),
  );
  await bundler.watch();
  await bundler.rebuild();
  current = await open();
  bundled = true;
  return {
    setupToken: current.setupToken,
    areaOf: (requestPath) => current.areaOf(requestPath),
    answered: (...request) => current.answered(...request),
    fetch: (...request) => current.fetch(...request),
    close: () => bundler.dispose().then(() => current.close()),
  };
}

await prepare("server");
/** @type {typeof import("../lib/server/main")} */
const { main } = await importAfresh("main.js");
await main({ dev: true, openRuntime: openReloadingRuntime });
