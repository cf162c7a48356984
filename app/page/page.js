// The page's controls.

import { measuredSide, measureFillRate } from "./fill_rate.js";
import { Gpu } from "./gpu.js";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/** @param {string} sentence Empty for none. */
function showProblem(sentence) {
  element("problem", HTMLElement).textContent = sentence;
  element("problem", HTMLElement).hidden = sentence === "";
}

/** @param {unknown} error */
function reasonOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** One half of the wipe: its format, its slider and its figures. */
class Side {
  /**
   * @param {number} number
   * @param {Demo} demo
   */
  constructor(number, demo) {
    this.demo = demo;
    this.choice = element(`format${number}`, HTMLSelectElement);
    this.slider = element(`rate${number}`, HTMLInputElement);
    this.figures = element(`figures${number}`, HTMLElement);
    /** What is drawn. @type {import("./gpu.js").Setting | undefined} */
    this.shown = undefined;
    for (const format of demo.formats) this.choice.add(new Option(format.name + (format.isInShader ? ", in the shader" : "")));
    for (const format of demo.missing) this.choice.add(Object.assign(new Option(`${format.name}: not on this GPU`), { disabled: true }));
    this.choice.selectedIndex = Math.min(number, demo.formats.length - 1);
    this.choice.addEventListener("change", () => this.takeFormat());
    this.slider.addEventListener("input", () => this.takeSetting());
    this.takeFormat();
  }

  get settings() {
    return this.demo.formats[this.choice.selectedIndex].settings;
  }

  takeFormat() {
    this.slider.max = String(this.settings.length - 1);
    this.slider.valueAsNumber = this.settings.findIndex((setting) => setting.isFirst);
    this.slider.style.visibility = this.settings.length > 1 ? "visible" : "hidden";
    this.takeSetting();
  }

  async takeSetting() {
    const setting = this.settings[this.slider.valueAsNumber];
    const failure = await this.demo.gpu.load(setting).then(() => "", reasonOf);
    if (setting !== this.settings[this.slider.valueAsNumber]) return; // The user has moved on.
    this.shown = failure ? undefined : setting;
    this.figures.textContent = `${setting.spec}: ${failure || `${setting.memory}, ${setting.quality}`}`;
    this.demo.redraw();
  }
}

class Demo {
  /** @param {Gpu} gpu */
  constructor(gpu) {
    this.gpu = gpu;
    this.canvas = element("canvas", HTMLCanvasElement);
    this.formats = gpu.data.formats.filter((format) => gpu.hasFormat(format));
    this.missing = gpu.data.formats.filter((format) => !gpu.hasFormat(format));
    /** @type {import("./gpu.js").View} */
    this.view = { scene: "tunnel", time: 0, left: 0, top: 0, texelsPerPixel: 1 };
    this.divider = 0.5;
    this.isPaused = false;
    this.isMeasuring = false;
    this.isDue = false;
    this.lastDrawn = performance.now();
    this.sides = [new Side(0, this), new Side(1, this)];
    this.listenToTools();
    this.listenToDivider();
    this.listenToPointers();
    this.pause(matchMedia("(prefers-reduced-motion: reduce)").matches);
    new ResizeObserver(() => this.resize()).observe(this.canvas);
  }

  resize() {
    const { width, height } = this.canvas.getBoundingClientRect();
    this.canvas.width = Math.max(1, Math.round(width * devicePixelRatio));
    this.canvas.height = Math.max(1, Math.round(height * devicePixelRatio));
    this.redraw();
  }

  redraw() {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  draw() {
    this.isDue = false;
    const { gl } = this.gpu;
    const { width, height } = this.canvas;
    const isFlying = this.view.scene === "tunnel" && !this.isPaused && !this.isMeasuring;
    if (isFlying) this.view.time += Math.min((performance.now() - this.lastDrawn) / 1000, 0.25);
    this.lastDrawn = performance.now();
    gl.clearColor(0, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.SCISSOR_TEST);
    gl.enable(gl.DEPTH_TEST);
    const split = Math.round(this.divider * width);
    this.sides.forEach((side, i) => {
      gl.scissor(i === 0 ? 0 : split, 0, i === 0 ? split : width - split, height);
      try {
        if (side.shown) this.gpu.draw(side.shown, this.view, width, height);
      } catch (error) {
        side.figures.textContent = `${side.shown?.spec}: ${reasonOf(error)}`;
        side.shown = undefined;
      }
    });
    gl.disable(gl.SCISSOR_TEST);
    gl.disable(gl.DEPTH_TEST);
    if (isFlying) this.redraw();
  }

  /** @param {boolean} isPaused */
  pause(isPaused) {
    this.isPaused = isPaused;
    element("pause", HTMLElement).textContent = isPaused ? "Fly" : "Pause";
    this.redraw();
  }

  /**
   * Centres the picture, with its texels' edges on those of pixels.
   * @param {number} texelsPerPixel
   */
  centre(texelsPerPixel) {
    const { width, height } = this.gpu.data;
    this.view.texelsPerPixel = texelsPerPixel;
    this.view.left = Math.round((width - this.canvas.width * texelsPerPixel) / 2);
    this.view.top = Math.round((height - this.canvas.height * texelsPerPixel) / 2);
    this.redraw();
  }

  listenToTools() {
    const scene = element("scene", HTMLSelectElement);
    scene.selectedIndex = 0;
    scene.addEventListener("change", () => {
      this.view.scene = scene.value === "flat" ? "flat" : "tunnel";
      element("pause", HTMLElement).hidden = this.view.scene === "flat";
      element("actual", HTMLElement).hidden = this.view.scene !== "flat";
      this.centre(Math.max(this.gpu.data.width / this.canvas.width, this.gpu.data.height / this.canvas.height));
    });
    element("pause", HTMLElement).addEventListener("click", () => this.pause(!this.isPaused));
    element("actual", HTMLElement).addEventListener("click", () => this.centre(1));
    element("measure", HTMLElement).addEventListener("click", () => this.measure());
    element("copy", HTMLElement).addEventListener("click", () => this.copyTable());
  }

  listenToDivider() {
    const divider = element("divider", HTMLElement);
    const place = (/** @type {number} */ share) => {
      this.divider = Math.min(Math.max(share, 0), 1);
      divider.style.left = `${100 * this.divider}%`;
      divider.setAttribute("aria-valuenow", (100 * this.divider).toFixed(0));
      this.redraw();
    };
    place(this.divider);
    divider.addEventListener("pointerdown", (event) => divider.setPointerCapture(event.pointerId));
    divider.addEventListener("pointermove", (event) => {
      const { left, width } = this.canvas.getBoundingClientRect();
      if (divider.hasPointerCapture(event.pointerId)) place((event.clientX - left) / width);
    });
    divider.addEventListener("keydown", ({ key }) => {
      if (key === "ArrowLeft" || key === "ArrowRight") place(this.divider + (key === "ArrowLeft" ? -0.05 : 0.05));
    });
  }

  /**
   * Keeps the texel under a point of the window where it is.
   * @param {{x: number, y: number}} point
   * @param {number} factor
   */
  zoom(point, factor) {
    const corner = this.canvas.getBoundingClientRect();
    const before = this.view.texelsPerPixel;
    this.view.texelsPerPixel = Math.min(Math.max(before / factor, 1 / 64), 64);
    const shrunk = (before - this.view.texelsPerPixel) * devicePixelRatio;
    this.view.left += (point.x - corner.left) * shrunk;
    this.view.top += (point.y - corner.top) * shrunk;
    this.redraw();
  }

  listenToPointers() {
    /** Where each finger or button that is down was last. @type {Map<number, {x: number, y: number}>} */
    const held = new Map();
    this.canvas.addEventListener("pointerdown", (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      held.set(event.pointerId, { x: event.x, y: event.y });
    });
    this.canvas.addEventListener("lostpointercapture", (event) => held.delete(event.pointerId));
    this.canvas.addEventListener("pointermove", (event) => {
      const last = held.get(event.pointerId);
      if (!last || this.view.scene !== "flat") return;
      const other = [...held.values()].find((point) => point !== last);
      if (other) {
        const apart = (/** @type {{x: number, y: number}} */ point) => 1 + Math.hypot(point.x - other.x, point.y - other.y);
        this.zoom(other, apart(event) / apart(last));
      } else {
        this.view.left -= (event.x - last.x) * devicePixelRatio * this.view.texelsPerPixel;
        this.view.top -= (event.y - last.y) * devicePixelRatio * this.view.texelsPerPixel;
      }
      held.set(event.pointerId, { x: event.x, y: event.y });
      this.redraw();
    });
    this.canvas.addEventListener("wheel", (event) => {
      if (this.view.scene !== "flat") return;
      event.preventDefault();
      this.zoom(event, 1.25 ** -Math.sign(event.deltaY));
    });
  }

  /** Each format at the setting that a side has for it, or else at its first. */
  async measure() {
    const button = element("measure", HTMLButtonElement);
    const table = element("rates", HTMLTableElement);
    const addRow = (/** @type {"th" | "td"} */ tag, /** @type {string[]} */ cells) =>
      table.insertRow().append(...cells.map((textContent) => Object.assign(document.createElement(tag), { textContent })));
    button.disabled = this.isMeasuring = true;
    table.hidden = false;
    table.replaceChildren();
    const { width, height } = this.gpu.data;
    table.createCaption().textContent =
      `${this.gpu.name}: a ${width}x${height} texture, trilinear, over ${measuredSide}x${measuredSide} pixels`;
    addRow("th", ["Format", "Memory", "PSNR", "Mpixel/s", "% of RGBA8"]);
    let plainRate = 0;
    // The original comes last in the list, and is what the others are a share of.
    for (const format of [...this.formats.slice(-1), ...this.formats.slice(0, -1)]) {
      const setting =
        format.settings.find((own) => this.sides.some((side) => side.shown === own)) ??
        format.settings.find((own) => own.isFirst) ?? format.settings[0];
      try {
        await this.gpu.load(setting);
        const rate = await measureFillRate(this.gpu, setting);
        plainRate ||= rate;
        addRow("td", [setting.spec, setting.memory, setting.quality, rate.toFixed(1), ((100 * rate) / plainRate).toFixed(0)]);
      } catch (error) {
        addRow("td", [`${setting.spec}: ${reasonOf(error)}`]);
      }
    }
    button.disabled = this.isMeasuring = element("copy", HTMLElement).hidden = false;
    this.redraw();
  }

  /** As Markdown. Where the clipboard is closed to a page, the table is selected for the user to copy. */
  async copyTable() {
    const table = element("rates", HTMLTableElement);
    const lines = [...table.rows].map((row) => `| ${[...row.cells].map((cell) => cell.textContent).join(" | ")} |`);
    lines.splice(1, 0, `|${" --- |".repeat(table.rows[0].cells.length)}`);
    try {
      await navigator.clipboard.writeText([table.caption?.textContent, "", ...lines, ""].join("\n"));
      element("copy", HTMLElement).textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(table);
      element("copy", HTMLElement).textContent = "Selected: copy it now";
    }
  }
}

function start() {
  /** @type {import("./gpu.js").PageData} */
  const data = JSON.parse(element("data", HTMLElement).textContent ?? "");
  document.title = `${data.title} - wavetex`;
  element("title", HTMLElement).textContent = `${data.title}, compressed on your GPU`;
  const canvas = element("canvas", HTMLCanvasElement);
  const gl = canvas.getContext("webgl2", { antialias: false, premultipliedAlpha: false, powerPreference: "high-performance" });
  if (!gl) return showProblem("This browser has no WebGL 2, or has it turned off, so it cannot draw the textures.");
  canvas.addEventListener("webglcontextlost", () => showProblem("The browser has reset its GPU. Reload the page to go on."));
  element("demo", HTMLElement).hidden = false;
  new Demo(new Gpu(gl, data));
}

start();
