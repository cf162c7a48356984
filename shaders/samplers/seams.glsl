// Filtering for formats whose TEX_filter_window(level, texel, blend) reads 2x2 neighbours in stored
// order. Where the stored plane has margins, the neighbour of the last texel is not the first, so a
// sample on that seam takes a window from each side.

vec4 TEX_sample_level(vec2 uv, int level) {
  ivec2 size = TEX_level_size(level);
  TEX_Footprint at = TEX_locate(uv, size);
#if TEX_SEAMS && !TEX_NEAREST
  bvec2 seam = equal(at.texel, size - 1);
  ivec2 sides = 1 + ivec2(seam);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < sides.x * sides.y; ++i) {
    bvec2 far = bvec2(seam.x && (i & 1) != 0, i >= sides.x);
    vec2 weight = mix(vec2(1.0), mix(1.0 - at.blend, at.blend, far), seam);
    sum += weight.x * weight.y * TEX_filter_window(level, mix(at.texel, ivec2(0), far), mix(at.blend, vec2(0.0), seam));
  }
  return sum;
#else
  return TEX_filter_window(level, at.texel, at.blend);
#endif
}
