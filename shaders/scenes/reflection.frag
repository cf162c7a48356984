// A dark ball under a clear coat. Both layers give back a small share of the light, so only what is far brighter
// than white in the cube map still shines in them.

#include "samplers/srgb.glsl"
#include "scenes/surroundings.glsl"
#include "scenes/tone_map.glsl"

layout(binding = 0) uniform samplerCube environment;
// Whether the cube map is HDR. If not, it holds sRGB.
uniform bool holds_light;
uniform mat4 to_world;
in vec2 uv;
layout(location = 0) out vec4 colour;

const float coat_reflectance = 0.22;
const vec3 base_reflectance = vec3(0.11, 0.09, 0.07);
// The rough base reflects this mip, which has 8x8 texels on each face.
const float base_level = 5.0;

vec3 light_of(vec4 texel) { return holds_light ? texel.rgb : TEX_to_linear(texel.rgb); }

void main() {
  vec3 eye = mat3(to_world) * vec3(0.0, 0.0, 4.2);
  vec3 direction = mat3(to_world) * normalize(vec3(uv, -1.0));
  vec4 seen = surroundings(eye, direction);
  float far = hit_sphere(eye, direction, vec3(0.0), 1.1);
  vec3 normal = normalize(eye + min(far, 4.2) * direction);
  vec3 mirrored = reflect(direction, normal);
  // Schlick's approximation of Fresnel's reflectance.
  float coat = mix(coat_reflectance, 1.0, pow(clamp(1.0 + dot(direction, normal), 0.0, 1.0), 5.0));
  vec3 ball = mix(base_reflectance * light_of(textureLod(environment, mirrored, base_level)), light_of(texture(environment, mirrored)), coat);
  colour = vec4(TEX_to_srgb(tone_mapped(far < seen.w ? ball : seen.rgb)), 1.0);
}
