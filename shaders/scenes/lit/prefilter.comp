// One level of the environment's cube map: the panorama under a GGX lobe that is seen head-on (Karis, "Real
// Shading in Unreal Engine 4"). At a roughness of 1 that lobe is the cosine, so the last level is also the
// diffuse light.

layout(local_size_x = 8, local_size_y = 8) in;
#include "common/dispatch.glsl"
#include "scenes/cube.glsl"
#include "scenes/lit/equirectangular.glsl"
#include "scenes/lit/ggx.glsl"

layout(binding = 0) uniform sampler2D panorama;
layout(binding = 0, rgba16f) uniform writeonly imageCube prefiltered;
uniform int side;
uniform float level_share;
uniform int samples;

// The mean over a solid angle, from the mip whose texels are that large. So a small sun is never missed.
vec3 light_from(vec3 direction, float solid_angle) {
  vec2 size = vec2(textureSize(panorama, 0));
  float texel = 2.0 * pi * pi / (size.x * size.y);
  return textureLod(panorama, panorama_uv(direction), 0.5 * log2(solid_angle / texel)).rgb;
}

void main() {
  ivec3 texel = INVOCATION;
  if (texel.x >= side || texel.y >= side) return;
  vec3 n = normalize(cube_direction(texel.z, 2.0 * (vec2(texel.xy) + 0.5) / float(side) - 1.0));
  float own_angle = 4.0 * pi / float(6 * side * side);
  if (level_share == 0.0) {
    imageStore(prefiltered, texel, vec4(light_from(n, own_angle), 1.0));
    return;
  }
  vec3 across = normalize(cross(vec3(0.0, 1.0, 0.0), n));
  mat3 frame = mat3(across, cross(n, across), n);
  float roughness = roughness_at(level_share);
  float alpha = roughness * roughness;
  vec4 sum = vec4(0.0);
  for (int i = 0; i < samples; ++i) {
    vec3 h = ggx_half_vector(i, samples, alpha);
    vec3 l = 2.0 * h.z * h - vec3(0.0, 0.0, 1.0);
    // Seen head-on, the density of `l` is D / 4. Each sample covers twice its share, so that they overlap.
    float solid_angle = 2.0 * 4.0 / (float(samples) * ggx_distribution(h.z, alpha));
    sum += max(l.z, 0.0) * vec4(light_from(frame * l, max(solid_angle, own_angle / 4.0)), 1.0);
  }
  imageStore(prefiltered, texel, sum / sum.a);
}
