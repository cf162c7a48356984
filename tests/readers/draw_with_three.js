// Draws FOLDER/a.json through examples/three_material.js in headless Chromium, into FOLDER/three.png.
//   node draw_with_three.js CHROMIUM FOLDER WIDTH HEIGHT

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { argv } from "node:process";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

const [executablePath, folder, width, height] = argv.slice(2);
const html = `<script type="importmap">{ "imports": { "three": "./three.module.js" } }</script>
  <script type="module">
    import * as THREE from "three";
    import { loadMaterial } from "./three_material.js";
    const renderer = new THREE.WebGLRenderer({ preserveDrawingBuffer: true });
    renderer.setSize(${width}, ${height});
    const square = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), await loadMaterial(new URL("a.json", location)));
    renderer.render(square, new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
    document.body.append(renderer.domElement);
  </script>`;

const browser = await chromium.launch({ executablePath, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] });
const page = await browser.newPage({ offline: true });
page.setDefaultTimeout(300_000);
page.on("pageerror", (error) => {
  throw error;
});
// Modules do not load from file: addresses, so every request is answered here, from disk.
const here = dirname(fileURLToPath(import.meta.url));
const folders = [folder, join(here, "../../examples"), join(here, "node_modules/three/build")];
await page.route("**/*", (route) => {
  const path = folders.map((each) => join(each, basename(route.request().url()))).find(existsSync);
  return route.fulfill(path ? { path } : { body: html, contentType: "text/html" });
});
await page.goto("http://localhost/index.html");
await page.locator("canvas").screenshot({ path: join(folder, "three.png") });
await browser.close();
