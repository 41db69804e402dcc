// Bundles the package and the playground into dist. Its argument is the folder with the WebAssembly modules.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { build } from "esbuild";
import { compress } from "lzma1";

const modules = resolve(process.argv[2] ?? "");
process.chdir(import.meta.dirname);

/** Each entry point, with its file and global name for a script tag. */
const ENTRIES = [
  { source: "src/index.ts", script: "mlvo-layout", globalName: "mlvoLayout" },
  { source: "src/small.ts", script: "mlvo-layout-small", globalName: "mlvoLayout" },
  { source: "src/dagre/index.ts", script: "mlvo-layout-dagre", globalName: "dagre" },
  { source: "src/mermaid/index.ts", script: "mlvo-layout-mermaid", globalName: "mlvoMermaid" },
];

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

/**
 * Packing takes seconds, so its result is kept under the hash of the module.
 * @param {string} file
 */
function packed(file) {
  const module = readFileSync(file);
  const kept = `${file}.${createHash("sha256").update(module).digest("hex").slice(0, 16)}.lzma`;
  if (!existsSync(kept)) writeFileSync(kept, compress(module, 7));
  return readFileSync(kept);
}

function examples() {
  const files = readdirSync("../examples/graphs").sort().map((name) => `../examples/graphs/${name}`);
  files.push("../examples/polytopes/cube3.dot", "../examples/polytopes/cube4.dot");
  return JSON.stringify(files.map((file) => [basename(file, ".dot").replaceAll("-", " "), read(file)]));
}

/**
 * The text that `embedded:NAME` stands for.
 * @param {string} name
 */
async function embeddedText(name) {
  if (name.endsWith(".wasm")) return readFileSync(join(modules, name), "base64");
  if (name.endsWith(".lzma")) return packed(join(modules, basename(name, ".lzma"))).toString("base64");
  return name === "examples" ? examples() : minified(`src/${name}`);
}

/** @type {import("esbuild").Plugin} */
const embedded = {
  name: "embedded",
  setup(bundler) {
    bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path: path.replace("embedded:", ""), namespace: "embedded" }));
    bundler.onLoad({ filter: /./, namespace: "embedded" }, async ({ path }) => ({ contents: await embeddedText(path), loader: "text" }));
  },
};

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, target: ["es2022", "safari16.4"], plugins: [embedded], logLevel: "warning" };

/**
 * A script with all that it imports.
 * @param {string} source
 * @param {string} [globalName]
 * @returns {Promise<string>}
 */
async function minified(source, globalName) {
  const { outputFiles } = await build({ ...common, entryPoints: [source], globalName, minify: true, write: false });
  return outputFiles.map((file) => file.text).join("");
}

/** One file, whose policy lets no other script run and nothing be fetched. */
async function playground() {
  const script = await minified("playground/main.ts");
  /** @type {Record<string, string>} */
  const slots = {
    script,
    hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    style: read("../assets/viewer/style.css") + read("playground/style.css"),
  };
  return read("playground/page.html").replace(/@@(\w+)@@/g, (slot, /** @type {string} */ name) => slots[name] ?? slot);
}

rmSync("dist", { recursive: true, force: true });
const entryPoints = ENTRIES.map(({ source }) => source);
await build({ ...common, entryPoints, external: ["@dagrejs/graphlib"], format: "esm", splitting: true, outdir: "dist" });
for (const { source, script, globalName } of ENTRIES) writeFileSync(`dist/${script}.min.js`, await minified(source, globalName));
writeFileSync("dist/playground.html", await playground());
if (!process.argv.includes("--no-types")) execFileSync("node_modules/.bin/tsc", ["--project", "tsconfig.types.json"], { stdio: "inherit" });
