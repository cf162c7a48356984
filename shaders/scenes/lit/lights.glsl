// What glTF's metallic-roughness surface reflects of one light, and of the environment.

#include "scenes/lit/ggx.glsl"

layout(binding = PREFILTERED_UNIT) uniform samplerCube prefiltered;
layout(binding = REFLECTANCE_UNIT) uniform sampler2D reflectance;
uniform float last_prefiltered_level;
uniform mat4 to_environment;

struct Surface {
  vec3 normal;
  vec3 diffuse;
  // The specular reflectance head-on, and at a grazing angle.
  vec3 f0;
  float f90;
  float roughness;
};

// For each unit of light that falls on a surface facing `l`.
vec3 reflected_from(Surface surface, vec3 l, vec3 v) {
  // No lamp is a point, and a mirror would show a point as one flickering pixel.
  const float least_alpha = 0.012;
  float alpha = max(surface.roughness * surface.roughness, least_alpha);
  vec3 h = (l + v) * inversesqrt(max(dot(l + v, l + v), 1e-12));
  float n_l = max(dot(surface.normal, l), 0.0);
  float n_v = max(dot(surface.normal, v), 1e-4);
  vec3 fresnel = mix(surface.f0, vec3(surface.f90), fresnel_weight(clamp(dot(v, h), 0.0, 1.0)));
  float lobe = ggx_distribution(clamp(dot(surface.normal, h), 0.0, 1.0), alpha) * ggx_visibility(n_l, n_v, alpha);
  return n_l * mix(surface.diffuse / pi, vec3(lobe), fresnel);
}

// The split sum, with the light that bounces between microfacets put back (Fdez-Aguera, "A Multiple-Scattering
// Microfacet Model for Real-Time Image-based Lighting"). So a white surface loses none, however rough it is.
vec3 reflected_environment(Surface surface, vec3 v) {
  float n_v = clamp(dot(surface.normal, v), 0.0, 1.0);
  vec2 shares = textureLod(reflectance, vec2(n_v, surface.roughness), 0.0).rg;
  vec3 once = surface.f0 * shares.x + surface.f90 * shares.y;
  float missing = max(1.0 - shares.x - shares.y, 0.0);
  // The mean of Schlick's weight over the hemisphere is 1/21.
  vec3 mean_fresnel = mix(surface.f0, vec3(surface.f90), 1.0 / 21.0);
  vec3 again = once * mean_fresnel * missing / (1.0 - mean_fresnel * missing);

  // A rough lobe leans from the mirror's direction toward the normal.
  vec3 lobe = mix(reflect(-v, surface.normal), surface.normal, surface.roughness * surface.roughness);
  vec3 glossy = textureLod(prefiltered, mat3(to_environment) * lobe, last_prefiltered_level * level_share_of(surface.roughness)).rgb;
  vec3 diffuse = textureLod(prefiltered, mat3(to_environment) * surface.normal, last_prefiltered_level).rgb;
  return once * glossy + (again + surface.diffuse * (1.0 - once - again)) * diffuse;
}
