// glTF's metallic-roughness material. Positions are relative to the eye. What comes before this file defines a
// macro for each input that has a map, which gives its value from `texels`; see renderer/scenes/lit/surface.cpp.

#if !defined(MASKED) || defined(TUBE)
// A sampler that asks for tiles would otherwise run on hidden pixels too.
layout(early_fragment_tests) in;
#endif

#include "samplers/srgb.glsl"
#include "scenes/lit/lights.glsl"
#include "scenes/lit/normals.glsl"
#include "scenes/tone_map.glsl"

uniform vec4 base_colour_factor;
uniform vec3 emissive_factor;
uniform vec3 specular_factor;
uniform float roughness_factor;
uniform float metalness_factor;
uniform vec2 normal_scale;
uniform float occlusion_strength;
uniform float cutoff;
uniform vec3 key_direction;
uniform vec3 key_light;
// Set where the frame encodes sRGB itself, so as to blend light.
uniform bool writes_light;

in vec2 uv;
in vec3 position;
in vec3 normal;
#ifdef SECOND_UVS
in vec2 second_uv;
#endif
#ifdef VERTEX_COLOURS
in vec4 vertex_colour;
#endif
#ifdef TANGENTS
in vec4 tangent;
#endif
layout(location = 0) out vec4 colour;

vec4 texels[MOST_FETCHES];

// `across` and `down` are the position's derivatives. The back of a surface has the opposite normal.
vec3 shading_normal(vec3 across, vec3 down) {
  vec3 seen_face = unit(cross(unit(down), unit(across)));
#ifdef ANY_WINDING
  float facing = dot(normal, seen_face) < 0.0 ? -1.0 : 1.0;
#else
  float facing = gl_FrontFacing ? 1.0 : -1.0;
#endif
  vec3 n = dot(normal, normal) > 1e-6 ? normalize(normal) : facing * seen_face;
#ifdef TILT_FETCH
#ifdef NORMAL
  vec3 tilt = map_tilt(NORMAL);
#else
  vec3 tilt = height_tilt(TILT_PLACE);
#endif
#ifdef TANGENTS
  vec3 right = unit(tangent.xyz - n * dot(n, tangent.xyz));
  mat2x3 tangents = mat2x3(right, sign(tangent.w) * cross(n, right));
#else
  mat2x3 tangents = derived_tangents(n, across, down, TILT_PLACE);
#endif
  n = unit(tangents * (tilt.xy * normal_scale) + tilt.z * n);
#endif
  return facing * n;
}

Surface surface_of(vec3 base_colour, vec3 n) {
  float roughness = roughness_factor;
  float metalness = metalness_factor;
  vec3 specular = specular_factor;
#ifdef ROUGHNESS
  roughness *= ROUGHNESS;
#endif
#ifdef METALNESS
  metalness *= METALNESS;
#endif
#ifdef SPECULAR
  specular *= SPECULAR;
#endif
  metalness = clamp(metalness, 0.0, 1.0);
  // Nothing real reflects less than 2% head-on, so less than that means a surface with no gloss at any angle.
  float grazing = min(max(specular.r, max(specular.g, specular.b)) / 0.02, 1.0);
  return Surface(n, base_colour * (1.0 - metalness), clamp(mix(specular, base_colour, metalness), 0.0, 1.0),
                 mix(grazing, 1.0, metalness), clamp(roughness, 0.0, 1.0));
}

vec3 light_leaving(Surface surface) {
  vec3 v = normalize(-position);
  vec3 light = reflected_environment(surface, v);
#ifdef OCCLUSION
  light *= mix(1.0, OCCLUSION, occlusion_strength);
#endif
#ifdef TUBE
  // No light from afar reaches into a tube, so the key is a lamp that flies ahead, off the axis.
  vec3 to_lamp = vec3(0.55 * key_direction.xy, -1.2 - key_direction.z) - position;
  light += reflected_from(surface, normalize(to_lamp), v) * key_light * 2.0 / (1.0 + dot(to_lamp, to_lamp));
#else
  light += reflected_from(surface, key_direction, v) * key_light;
#endif
#ifdef EMISSIVE
  return light + emissive_factor * EMISSIVE;
#else
  return light + emissive_factor;
#endif
}

void main() {
  uv_sets[0] = Place(uv, dFdx(uv), dFdy(uv));
#ifdef SECOND_UVS
  uv_sets[1] = Place(second_uv, dFdx(second_uv), dFdy(second_uv));
#else
  uv_sets[1] = uv_sets[0];
#endif
  vec3 across = dFdx(position);
  vec3 down = dFdy(position);

  vec4 base_colour = base_colour_factor;
#ifdef VERTEX_COLOURS
  base_colour *= vertex_colour;
#endif
#ifdef OPACITY
  FETCH_OPACITY
  base_colour.a *= OPACITY;
#endif
#ifdef BLENDED
  float coverage = clamp(base_colour.a, 0.0, 1.0);
#elif defined(MASKED)
  float coverage = step(cutoff, base_colour.a);
#else
  float coverage = 1.0;
#endif
#if defined(MASKED) && !defined(TUBE)
  if (coverage == 0.0) discard;
#endif
  FETCH_THE_REST
#ifdef BASE_COLOUR
  base_colour.rgb *= BASE_COLOUR;
#endif

#ifdef UNLIT
  vec3 shown = clamp(base_colour.rgb, 0.0, 1.0);
#else
  vec3 shown = tone_mapped(light_leaving(surface_of(base_colour.rgb, shading_normal(across, down))));
#endif
#ifdef TUBE
  // The dark wall behind the material, and the fog, are those of tunnel.frag.
  float clearness = clamp(1.0 + position.z / 22.0, 0.0, 1.0);
  colour = vec4(TEX_to_srgb(mix(vec3(0.01), shown, coverage)) * (clearness * clearness), 1.0);
#else
  colour = vec4(writes_light ? shown : TEX_to_srgb(shown), coverage);
#endif
}
