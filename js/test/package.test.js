// What is shipped: its size, its instructions, and its way through Vite.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import * as vite from "vite";
import loadWabt from "wabt";
import { open, ownScript } from "./browser.js";
import { checkout, dist } from "./places.js";

test("Mermaid's and dagre's users load at most 600 kB gzipped", (t) => {
  for (const name of ["small", "dagre", "mermaid"]) {
    const { length } = gzipSync(readFileSync(ownScript(`mlvo-layout-${name}`)));
    t.diagnostic(`${name}: ${length} bytes`);
    assert.ok(length <= 600_000, `${name} has ${length} bytes`);
  }
});

test("the version is the crate's", () => {
  const { version } = JSON.parse(readFileSync(join(dist, "../package.json"), "utf8"));
  assert.equal(version, readFileSync(join(checkout, "Cargo.toml"), "utf8").match(/^version = "(.*)"/m)[1]);
});

test("the modules use only instructions that Safari 16.4 and Node 20 have, and name no folder of the build", async (t) => {
  const compile = t.mock.method(WebAssembly, "Module");
  for (const name of ["mlvo-layout", "mlvo-layout/small"]) (await import(name)).layout({ nodes: [] });
  const modules = compile.mock.calls.map((call) => call.arguments[0]);
  assert.equal(modules.filter(({ length }) => length > 1e6).length, 2);

  const wabt = await loadWabt();
  const had = ["mutable_globals", "sat_float_to_int", "sign_extension", "simd", "multi_value", "bulk_memory", "reference_types"];
  const features = Object.fromEntries(Object.keys(wabt.FEATURES).map((name) => [name, had.includes(name)]));
  const validate = (bytes) => wabt.readWasm(bytes, { ...features, check: true }).validate(features);
  for (const bytes of modules) {
    validate(bytes);
    assert.ok(!Buffer.from(bytes).includes(join(checkout, "/")));
  }
  const relaxed = "(module (func (param v128) (result v128) (f32x4.relaxed_min (local.get 0) (local.get 0))))";
  const { buffer } = wabt.parseWat("relaxed.wat", relaxed, { simd: true, relaxed_simd: true }).toBinary({});
  assert.throws(() => validate(buffer), /opcode/);
});

const APP = `
  import { createWorker } from "mlvo-layout";
  import dagre from "mlvo-layout/dagre";
  const g = new dagre.graphlib.Graph().setGraph({}).setNode("a", { width: 10, height: 20 });
  dagre.layout(g);
  document.title = g.node("a").y;
  createWorker().render("digraph { one -> two }", { format: "svg_inline" }).then(({ output }) => (document.body.innerHTML = output));`;

test("Vite serves and builds an app with no configuration", async (t) => {
  const root = mkdtempSync(join(import.meta.dirname, "app-"));
  t.after(() => rmSync(root, { recursive: true }));
  writeFileSync(join(root, "index.html"), '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/app.js"></script>');
  writeFileSync(join(root, "app.js"), APP);
  const settings = { root, cacheDir: join(root, "cache"), logLevel: "error", configFile: false };
  const built = async () => {
    await vite.build(settings);
    return vite.preview(settings);
  };
  for (const start of [async () => (await vite.createServer(settings)).listen(), built]) {
    await t.test(start === built ? "built" : "served", async (t) => {
      const server = await start();
      try {
        const [address] = server.resolvedUrls.local;
        const page = await open(t, address, { mayLoad: (url) => url.startsWith(address) });
        await page.waitForSelector("g.edge", { state: "attached" });
        assert.deepEqual(await page.locator("text").allTextContents(), ["one", "two"]);
        assert.equal(await page.title(), "10");
        await page.close();
      } finally {
        await server.close();
      }
    });
  }
});
