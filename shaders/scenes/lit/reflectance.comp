// The other half of Karis's split sum. Under even light, a surface reflects its reflectance head-on times red,
// and that at a grazing angle times green. Columns are n.v, and rows are roughness.

layout(local_size_x = 8, local_size_y = 8) in;
#include "common/dispatch.glsl"
#include "scenes/lit/ggx.glsl"

layout(binding = 0, rg16f) uniform writeonly image2D table;

void main() {
  const int samples = 512;
  ivec2 texel = INVOCATION.xy;
  vec2 at = (vec2(texel) + 0.5) / vec2(imageSize(table));
  vec3 v = vec3(sqrt(1.0 - at.x * at.x), 0.0, at.x);
  float alpha = at.y * at.y;
  vec2 sum = vec2(0.0);
  for (int i = 0; i < samples; ++i) {
    vec3 h = ggx_half_vector(i, samples, alpha);
    float v_h = max(dot(v, h), 0.0);
    float n_l = max(2.0 * v_h * h.z - v.z, 0.0);
    // The BRDF times n.l, over the density of `l`, which is D (n.h) / (4 v.h).
    float weight = 4.0 * ggx_visibility(n_l, v.z, alpha) * n_l * v_h / h.z;
    sum += weight * vec2(1.0 - fresnel_weight(v_h), fresnel_weight(v_h));
  }
  // Noise must not make a surface give more than it gets.
  imageStore(table, texel, vec4(sum / max(float(samples), sum.x + sum.y), 0.0, 0.0));
}
