// Shows an HDR texture, which `light_sample` reads, to a scene that expects sRGB values.

#include "samplers/srgb.glsl"
#include "scenes/tone_map.glsl"

// Unset for normals and data, whose values are shown as they are.
uniform bool is_light;

vec4 albedo_sample(vec2 uv, vec2 ddx, vec2 ddy) {
  vec4 texel = light_sample(uv, ddx, ddy);
  // By their bits, since a compiler may take isnan() and isinf() to be false.
  const uint infinity = 0x7F800000u;
  uvec4 magnitudes = floatBitsToUint(texel) & 0x7FFFFFFFu;
  if (any(greaterThan(magnitudes, uvec4(infinity)))) return vec4(1.0, 0.0, 1.0, 1.0);
  if (any(equal(magnitudes, uvec4(infinity)))) return vec4(0.0, 1.0, 1.0, 1.0);
  return clamp(vec4(is_light ? TEX_to_srgb(tone_mapped(texel.rgb)) : texel.rgb * exposure_gain, texel.a), 0.0, 1.0);
}
