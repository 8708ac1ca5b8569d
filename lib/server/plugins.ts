import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import { PLUGIN_KIT, type Plugin } from "@/lib/engine/plugin";
import { messageOf, parseInput } from "@/lib/model/errors";

const name = z.string().min(1);
const method = z.custom((value) => typeof value === "function", "Expected a function");
const parameters = (fields = {}) => z.record(z.string(), z.looseObject({ kind: name, ...fields }));
const listOf = (fields: z.ZodRawShape) => z.array(z.looseObject({ id: name, name, ...fields })).optional();

/** Strict, so that a misspelt list is an error and not a plugin that silently adds nothing. */
const pluginSchema = z.strictObject({
  name,
  conditionTypes: listOf({
    appliesTo: z.enum(["profile", "session", "event", "any"]),
    sentence: name,
    parameters: parameters(),
    build: method,
  }),
  actionTypes: listOf({
    sentence: name,
    parameters: parameters({ read: method }),
    check: method.optional(),
    fetch: method.optional(),
    run: method,
  }),
  valueTypes: listOf({ convert: method.optional() }),
});

const KINDS = ["conditionTypes", "actionTypes", "valueTypes"] as const;

/** A file, or a package installed in the folder. */
function locate(specifier: string, folder: string): string {
  const file = path.resolve(folder, specifier);
  const require = createRequire(path.join(folder, "package.json"));
  try {
    return pathToFileURL(require.resolve(existsSync(file) ? file : specifier)).href;
  } catch (error) {
    // `require` cannot see a package that exports only for `import`.
    if (error instanceof Error && "code" in error && error.code === "ERR_PACKAGE_PATH_NOT_EXPORTED") return specifier;
    throw new Error(`There is no such file or package in ${folder}`);
  }
}

async function loadPlugin(specifier: string, folder: string): Promise<Plugin> {
  const { default: factory } = await import(locate(specifier, folder));
  if (typeof factory !== "function") throw new Error("Its default export must be a function that returns the plugin");
  const plugin = await factory(PLUGIN_KIT);
  parseInput(pluginSchema, plugin);
  return plugin;
}

function refuseClashes(plugin: Plugin, earlier: Plugin[]): void {
  for (const kind of KINDS) {
    for (const { id } of plugin[kind] ?? []) {
      const owner = earlier.find((other) => other[kind]?.some((type) => type.id === id));
      if (owner) throw new Error(`The type ${id} already comes from ${owner.name}`);
    }
  }
}

/** Loads the modules named in PORTRAIT_PLUGINS, in order. One that is faulty stops the start. */
export async function loadPlugins(specifiers: string[], folder = process.cwd()): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const specifier of specifiers) {
    try {
      const plugin = await loadPlugin(specifier, folder);
      refuseClashes(plugin, plugins);
      plugins.push(plugin);
    } catch (cause) {
      throw new Error(`The plugin ${specifier} could not be loaded. ${messageOf(cause)}`, { cause });
    }
  }
  return plugins;
}
