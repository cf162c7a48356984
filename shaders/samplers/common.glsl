// Addressing and the choice of level, for the formats that are decoded in the shader.

ivec2 TEX_level_size(int level) { return max(TEX_size >> level, 1); }

// The 2x2 texels around a sample: the first of them, and the weight of the second on each axis.
struct TEX_Footprint {
  ivec2 texel;
  vec2 blend;
};

// `texel` is always inside the level. On the last texel, a blend above 0 means the first one.
TEX_Footprint TEX_locate(vec2 uv, ivec2 size) {
#if TEX_CLAMP
  vec2 position = clamp(uv, 0.0, 1.0) * vec2(size);
#else
  vec2 position = fract(uv) * vec2(size);
#endif
#if TEX_NEAREST
  return TEX_Footprint(clamp(ivec2(position), ivec2(0), size - 1), vec2(0.0));
#else
  position -= 0.5;
#if TEX_CLAMP
  position = clamp(position, vec2(0.0), vec2(size - 1));
#endif
  vec2 corner = floor(position);
  ivec2 texel = mix(ivec2(corner), size - 1, lessThan(corner, vec2(0.0)));
  return TEX_Footprint(clamp(texel, ivec2(0), size - 1), position - corner);
#endif
}

// The weights of the four texels, in row order.
vec4 TEX_weights(vec2 blend) {
  return vec2(1.0 - blend.x, blend.x).xyxy * vec2(1.0 - blend.y, blend.y).xxyy;
}

// The scale factor of the OpenGL specification's section 8.14.1, as a level.
float TEX_lod(vec2 ddx, vec2 ddy) {
  vec2 across = ddx * vec2(TEX_size);
  vec2 down = ddy * vec2(TEX_size);
  float lod = 0.5 * log2(max(max(dot(across, across), dot(down, down)), 1.0));
  return min(lod, float(TEX_LEVELS - 1));
}

// The 32 bits that start `shift` bits into `low` and run on into `high`.
uint TEX_funnel(uint low, uint high, uint shift) { return (low >> shift) | ((high << 1) << (31u - shift)); }

// `words[index]` without indexing a vector by a variable, which spills on many GPUs.
uint TEX_pick(uvec4 words, uint index) {
  uvec2 pair = mix(words.xy, words.zw, bvec2((index & 2u) != 0u));
  return mix(pair.x, pair.y, (index & 1u) != 0u);
}
