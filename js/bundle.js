// Bundles the package into dist. Its argument is the folder with the two WebAssembly modules, which go inside the
// scripts: so they are ready on import, and no bundler, server or page has to find a second file.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";

const modules = resolve(process.argv[2] ?? "");
process.chdir(import.meta.dirname);

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, target: ["es2022", "safari16.4"], logLevel: "warning" };

/** @param {string} name */
async function embeddedText(name) {
  if (name.endsWith(".wasm")) {
    return deflateRawSync(readFileSync(join(modules, name)), { level: 9, memLevel: 9 }).toString("base64");
  }
  const { outputFiles } = await build({ ...common, entryPoints: [`src/${name}`], minify: true, write: false });
  return outputFiles.map((file) => file.text).join("");
}

/** @type {Map<string, Promise<string>>} */
const texts = new Map();

/** @type {import("esbuild").Plugin} */
const embedded = {
  name: "embedded",
  setup(bundler) {
    bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path: path.replace("embedded:", ""), namespace: "embedded" }));
    bundler.onLoad({ filter: /./, namespace: "embedded" }, async ({ path }) => {
      const text = texts.get(path) ?? embeddedText(path);
      texts.set(path, text);
      return { contents: await text, loader: "text" };
    });
  },
};

/** Each entry point, with its file and global name for a script tag. */
const entries = [
  { source: "src/index.ts", script: "mlvo-layout", globalName: "mlvoLayout" },
  { source: "src/bounds.ts", script: "mlvo-layout-bounds", globalName: "mlvoLayout" },
  { source: "src/dagre/index.ts", script: "mlvo-layout-dagre", globalName: "dagre" },
  { source: "src/mermaid/index.ts", script: "mlvo-layout-mermaid", globalName: "mlvoMermaid" },
].filter(({ source }) => existsSync(source));

rmSync("dist", { recursive: true, force: true });
await build({
  ...common,
  plugins: [embedded],
  entryPoints: entries.map(({ source }) => source),
  external: ["@dagrejs/graphlib"],
  format: "esm",
  splitting: true,
  outbase: "src",
  outdir: "dist",
});
for (const { source, script, globalName } of entries) {
  await build({ ...common, plugins: [embedded], entryPoints: [source], globalName, minify: true, outfile: `dist/${script}.min.js` });
}
if (!process.argv.includes("--no-types")) execFileSync("node_modules/.bin/tsc", ["--project", "tsconfig.types.json"], { stdio: "inherit" });
