// Uses a page from `wavetex page` in headless Chromium as a visitor would, with no network.
//   node drive_page.js CHROMIUM PAGE FOLDER desktop|phone|no-webgl
// It saves what the canvas shows to FOLDER, and prints what the page says as JSON.

import { argv, stdout } from "node:process";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const [executablePath, file, folder, kind] = argv.slice(2);
const browser = await chromium.launch({
  executablePath,
  args: kind === "no-webgl" ? ["--disable-3d-apis"] : ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
});
const isPhone = kind === "phone";
const context = await browser.newContext({
  offline: true,
  hasTouch: isPhone,
  isMobile: isPhone,
  reducedMotion: "reduce",
  viewport: isPhone ? { width: 360, height: 640 } : { width: 544, height: 600 },
});
const page = await context.newPage();
page.setDefaultTimeout(120_000);
/** @type {string[]} */
const errors = [];
page.on("pageerror", (error) => errors.push(error.message));
page.on("dialog", (dialog) => errors.push(dialog.message()) && dialog.dismiss());
page.on("request", (request) => request.url().startsWith("file:") || errors.push(request.url()));
await page.goto(pathToFileURL(file).href);

/** @param {string} name */
async function saveCanvas(name) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.locator("#canvas").screenshot({ path: `${folder}/${name}.png`, style: "#divider { visibility: hidden }" });
}

/**
 * Does something that changes side A's setting, and waits until that is loaded.
 * @param {() => Promise<unknown>} change
 */
async function changeSideA(change) {
  await page.locator("#figures0").evaluate((figures) => (figures.textContent = ""));
  await change();
  await page.locator("#figures0:not(:empty)").waitFor();
  return page.innerText("#figures0");
}

/** Every format at its first setting and its smallest, flat at one texel a pixel. */
async function useOnDesktop() {
  await page.locator("#figures0:not(:empty)").waitFor();
  for (let press = 0; press < 10; ++press) await page.press("#divider", "ArrowRight");
  await saveCanvas("tunnel");
  await page.selectOption("#scene", "flat");
  await page.click("#actual");
  const shown = [];
  for (let index = 0; index < (await page.locator("#format0 option:enabled").count()); ++index) {
    shown.push(await changeSideA(() => page.selectOption("#format0", { index })));
    await saveCanvas(String(shown.length - 1));
    if (!(await page.isVisible("#rate0"))) continue;
    shown.push(await changeSideA(() => page.fill("#rate0", "0")));
    await saveCanvas(String(shown.length - 1));
  }
  return { shown };
}

async function useOnPhone() {
  await page.locator("#figures0:not(:empty)").waitFor();
  const box = (await page.locator("#divider").boundingBox()) ?? { x: 0, y: 0, width: 0 };
  const touches = await context.newCDPSession(page);
  await touches.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: box.x + box.width / 2, y: box.y + 50 }] });
  await touches.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: 98, y: box.y + 50 }] });
  // A finger that lifts while it moves is a fling, and the next tap would only stop that.
  await page.waitForTimeout(500);
  await touches.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.tap("#measure");
  await page.locator("#copy").waitFor();
  await page.screenshot({ path: `${folder}/phone.png`, fullPage: true });
  return {
    wipe: Number(await page.getAttribute("#divider", "aria-valuenow")),
    width: await page.evaluate(() => document.documentElement.scrollWidth),
    caption: await page.innerText("#rates caption"),
    rates: (await page.locator("#rates td:nth-child(4)").allInnerTexts()).map(Number),
  };
}

const seen = kind === "desktop" ? await useOnDesktop() : isPhone ? await useOnPhone() : {};
stdout.write(JSON.stringify({ ...seen, errors, text: await page.innerText("body") }));
await browser.close();
