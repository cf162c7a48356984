// The fill-rate demo: how many pixels a second the visitor's GPU shades in one format.

export const measuredSide = 1024;

/**
 * In megapixels a second: the median of five timings of the flat view, a little over one texel a pixel, so that
 * trilinear filtering reads two levels.
 * @param {import("./gpu.js").Gpu} gpu
 * @param {import("./gpu.js").Setting} setting It must be loaded.
 * @returns {Promise<number>}
 */
export async function measureFillRate(gpu, setting) {
  const gl = gpu.gl;
  const [target, frame] = [gl.createRenderbuffer(), gl.createFramebuffer()];
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, measuredSide, measuredSide);

  const secondsFor = async (/** @type {number} */ passes) => {
    await new Promise((resume) => setTimeout(resume));
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
    // Without blending, a tiled GPU would shade only the last pass.
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_COLOR);
    // A browser's timer queries are optional, but reading a pixel always waits for the GPU.
    const finish = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    try {
      finish();
      const start = performance.now();
      gpu.draw(setting, { scene: "flat", time: 0, left: 0.3, top: 0.3, texelsPerPixel: 1.25 }, measuredSide, measuredSide, passes);
      finish();
      return (performance.now() - start) / 1000;
    } finally {
      gl.disable(gl.BLEND);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    }
  };

  // Long enough for a clock that ticks in milliseconds, and far below the time at which a GPU is reset.
  const enoughSeconds = 0.08;
  await secondsFor(1);
  let passes = 1;
  while (passes < 2 ** 16 && (await secondsFor(passes)) < enoughSeconds) passes *= 2;
  const timings = [];
  while (timings.length < 5) timings.push(await secondsFor(passes));
  gl.deleteFramebuffer(frame);
  gl.deleteRenderbuffer(target);
  return (passes * measuredSide ** 2) / timings.sort((a, b) => a - b)[2] / 1e6;
}
