// Filtering for formats that decode one texel at a time, over TEX_texel(level, texel).

vec4 TEX_sample_level(vec2 uv, int level) {
  ivec2 size = TEX_level_size(level);
  TEX_Footprint at = TEX_locate(uv, size);
#if TEX_NEAREST
  return TEX_texel(level, at.texel);
#else
  ivec2 next = mix(at.texel + 1, ivec2(0), equal(at.texel + 1, size));
  return mat4(TEX_texel(level, at.texel), TEX_texel(level, ivec2(next.x, at.texel.y)),
              TEX_texel(level, ivec2(at.texel.x, next.y)), TEX_texel(level, next)) * TEX_weights(at.blend);
#endif
}

#include "samplers/levels.glsl"
