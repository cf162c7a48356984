// Textures, programs and scenes in WebGL 2. app/page/page.cpp writes the data.

/**
 * @typedef {{width: number, height: number, data: string}} Level `data` is in base64.
 * @typedef {{uniform: string, format: number, formatName: string, isPng: boolean, filter: string, repeats: boolean,
 *   levels: Level[]}} Resource
 * @typedef {{spec: string, isFirst: boolean, shader: string, resources: Resource[], bytes: number, memory: string,
 *   quality: string}} Setting One encoding of the picture.
 * @typedef {{name: string, isInShader: boolean, settings: Setting[]}} Format Its settings run from the smallest.
 * @typedef {"flat" | "tunnel"} SceneName
 * @typedef {{title: string, width: number, height: number, isAlphaData: boolean, formats: Format[],
 *   scenes: Record<SceneName, [vertex: string, fragment: string]>}} PageData
 * @typedef {{scene: SceneName, time: number, left: number, top: number, texelsPerPixel: number}} View
 *   `left` and `top` are the texel at the corner of a flat view.
 */

/** The extension for each family of blocks, by the start of its name. */
const extensions = Object.entries({
  BC1: "WEBGL_compressed_texture_s3tc",
  BC3: "WEBGL_compressed_texture_s3tc",
  BC4: "EXT_texture_compression_rgtc",
  BC5: "EXT_texture_compression_rgtc",
  BC7: "EXT_texture_compression_bptc",
  ASTC: "WEBGL_compressed_texture_astc",
  ETC2: "WEBGL_compressed_texture_etc",
  EAC: "WEBGL_compressed_texture_etc",
});

// These agree with renderer/scenes/tunnel.cpp.
const tunnel = { sides: 48, rings: 96, ringsBehind: 8, ringLength: 0.25, pathLength: 64, unitsPerSecond: 1.2 };

export class Gpu {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {PageData} data
   */
  constructor(gl, data) {
    this.gl = gl;
    this.data = data;
    /** @type {Map<Setting, WebGLTexture[]>} */
    this.textures = new Map();
    /** By their fragment shaders' text. @type {Map<string, WebGLProgram>} */
    this.programs = new Map();
    /** @type {Record<string, [layout: number, type: number, Uint8ArrayConstructor | Int8ArrayConstructor | Uint32ArrayConstructor]>} */
    this.plainFormats = {
      R8_UNORM: [gl.RED, gl.UNSIGNED_BYTE, Uint8Array],
      R8G8_UNORM: [gl.RG, gl.UNSIGNED_BYTE, Uint8Array],
      R8_SNORM: [gl.RED, gl.BYTE, Int8Array],
      R8G8_SNORM: [gl.RG, gl.BYTE, Int8Array],
      R32_UINT: [gl.RED_INTEGER, gl.UNSIGNED_INT, Uint32Array],
      R32G32_UINT: [gl.RG_INTEGER, gl.UNSIGNED_INT, Uint32Array],
      R32G32B32A32_UINT: [gl.RGBA_INTEGER, gl.UNSIGNED_INT, Uint32Array],
    };
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  }

  /** @returns {string} */
  get name() {
    const details = this.gl.getExtension("WEBGL_debug_renderer_info");
    return this.gl.getParameter(details ? details.UNMASKED_RENDERER_WEBGL : this.gl.RENDERER);
  }

  /**
   * Also turns on the extensions that the format needs.
   * @param {Format} format
   */
  hasFormat(format) {
    return format.settings[0].resources.every(({ formatName, isPng }) => {
      const needed = extensions.find(([family]) => formatName.startsWith(family));
      return isPng || formatName in this.plainFormats || (needed && this.gl.getExtension(needed[1]));
    });
  }

  /**
   * Uploads the setting, once. Rejects if the browser will not take it.
   * @param {Setting} setting
   */
  async load(setting) {
    if (this.textures.has(setting)) return;
    const textures = [];
    for (const resource of setting.resources) textures.push(await this.upload(resource));
    this.textures.set(setting, textures);
  }

  /** @param {Resource} resource */
  async upload(resource) {
    const gl = this.gl;
    const bytes = resource.levels.map(({ data }) => Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0)));
    const pictures = await Promise.all(
      (resource.isPng ? bytes : []).map((png) =>
        createImageBitmap(new Blob([png]), { premultiplyAlpha: "none", colorSpaceConversion: "none" })),
    );
    const texture = gl.createTexture();
    const plain = this.plainFormats[resource.formatName];
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, bytes.length, resource.format, resource.levels[0].width, resource.levels[0].height);
    resource.levels.forEach(({ width, height }, level) => {
      if (resource.isPng) {
        gl.texSubImage2D(gl.TEXTURE_2D, level, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, pictures[level]);
      } else if (plain) {
        const [layout, type, Values] = plain;
        gl.texSubImage2D(gl.TEXTURE_2D, level, 0, 0, width, height, layout, type, new Values(bytes[level].buffer));
      } else {
        gl.compressedTexSubImage2D(gl.TEXTURE_2D, level, 0, 0, width, height, resource.format, bytes[level]);
      }
    });
    const filter = resource.filter === "nearest" ? gl.NEAREST : gl.LINEAR;
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, resource.filter === "trilinear" ? gl.LINEAR_MIPMAP_LINEAR : filter);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) {
      gl.texParameteri(gl.TEXTURE_2D, axis, resource.repeats ? gl.REPEAT : gl.CLAMP_TO_EDGE);
    }
    if (gl.getError() !== gl.NO_ERROR) {
      throw new Error(`this browser will not take it at ${this.data.width}x${this.data.height}; BCn needs sides in multiples of 4`);
    }
    return texture;
  }

  /**
   * @param {Setting} setting
   * @param {SceneName} scene
   */
  program(setting, scene) {
    const gl = this.gl;
    const [vertex, main] = this.data.scenes[scene];
    const fragment = setting.shader + main;
    const known = this.programs.get(fragment);
    if (known) return known;
    const program = gl.createProgram();
    for (const [stage, source] of /** @type {const} */ ([[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]])) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
      gl.shaderSource(shader, `#version 300 es\nprecision highp float;\nprecision highp int;\n${source}`);
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) {
        throw new Error(`its shader does not compile here: ${gl.getShaderInfoLog(shader)}`);
      }
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      throw new Error(`its shader does not link here: ${gl.getProgramInfoLog(program)}`);
    }
    this.programs.set(fragment, program);
    return program;
  }

  /**
   * Draws a loaded setting over the bound frame, `passes` times.
   * @param {Setting} setting
   * @param {View} view
   * @param {number} width
   * @param {number} height
   * @param {number} [passes]
   */
  draw(setting, view, width, height, passes = 1) {
    const gl = this.gl;
    const program = this.program(setting, view.scene);
    const uniform = (/** @type {string} */ name) => gl.getUniformLocation(program, name);
    gl.useProgram(program);
    this.textures.get(setting)?.forEach((texture, unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.uniform1i(uniform(setting.resources[unit].uniform), unit);
    });
    gl.viewport(0, 0, width, height);
    if (view.scene === "flat") {
      const across = (width * view.texelsPerPixel) / this.data.width;
      const down = (height * view.texelsPerPixel) / this.data.height;
      // WebGL's first row is the bottom one.
      gl.uniform4f(uniform("window"), view.left / this.data.width, view.top / this.data.height + down, across, -down);
      gl.drawArraysInstanced(gl.TRIANGLES, 0, 6, passes);
      return;
    }
    const travelled = (view.time * tunnel.unitsPerSecond) % tunnel.pathLength;
    // Texels stay square, and a whole number of repeats fits the loop.
    const repeats = Math.round(((2 / Math.PI) * this.data.height * tunnel.pathLength) / this.data.width);
    const [focal, near, far] = [1 / 0.7, 0.05, 30];
    gl.uniform1f(uniform("travelled"), travelled);
    gl.uniform1i(uniform("first_ring"), Math.floor(travelled / tunnel.ringLength) - tunnel.ringsBehind);
    gl.uniform1f(uniform("repeats"), Math.min(Math.max(repeats, 4), 256) / tunnel.pathLength);
    gl.uniform1f(uniform("least_alpha"), this.data.isAlphaData ? 1 : 0);
    gl.uniformMatrix4fv(uniform("view_projection"), false, [
      ...[(focal * height) / width, 0, 0, 0],
      ...[0, focal, 0, 0],
      ...[0, 0, (far + near) / (near - far), -1],
      ...[0, 0, (2 * far * near) / (near - far), 0],
    ]);
    gl.drawArraysInstanced(gl.TRIANGLES, 0, 6 * tunnel.sides * tunnel.rings, passes);
  }
}
