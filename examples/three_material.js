// A three.js material from the folder that `wavetex export --language essl` wrote, for `adaptive` or `lossless`,
// whose data is all integers.

import * as THREE from "three";

/** @typedef {{ uniform: string, opengl_format: string, levels: { width: number, height: number }[], file: string }} Resource */

/** @type {Record<string, THREE.PixelFormat>} */
const formats = { GL_R32UI: THREE.RedIntegerFormat, GL_RG32UI: THREE.RGIntegerFormat, GL_RGBA32UI: THREE.RGBAIntegerFormat };

/**
 * @param {Resource} resource
 * @param {URL} base
 */
async function loadData(resource, base) {
  const format = formats[resource.opengl_format];
  if (format === undefined) throw new Error(`${resource.file}: this example does not upload ${resource.opengl_format}`);
  const words = new Uint32Array(await (await fetch(new URL(resource.file, base))).arrayBuffer());
  const { width, height } = resource.levels[0];
  const texture = new THREE.DataTexture(words, width, height, format, THREE.UnsignedIntType);
  texture.needsUpdate = true;
  return texture;
}

/** @param {URL} url The export's .json file. */
export async function loadMaterial(url) {
  /** @type {{ essl: string, function: string, resources: Resource[] }} */
  const description = await (await fetch(url)).json();
  const sampler = await (await fetch(new URL(description.essl, url))).text();
  const material = new THREE.ShaderMaterial({
    // The texture's first row is its top, where three.js has v = 1.
    vertexShader: `out vec2 at;
      void main() { at = vec2(uv.x, 1.0 - uv.y); gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`,
    fragmentShader: `${sampler}
      in vec2 at;
      void main() { gl_FragColor = ${description.function}(at, dFdx(at), dFdy(at)); }`,
  });
  for (const resource of description.resources) material.uniforms[resource.uniform] = { value: await loadData(resource, url) };
  return material;
}
