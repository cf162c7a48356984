#include "scenes/surroundings.glsl"

layout(binding = 0) uniform samplerCube environment;
uniform mat4 to_world;
in vec2 uv;
layout(location = 0) out vec4 colour;

void main() {
  vec3 eye = mat3(to_world) * vec3(0.0, 0.0, 4.2);
  vec3 direction = mat3(to_world) * normalize(vec3(uv, -1.0));
  vec4 seen = surroundings(eye, direction);
  float far = hit_sphere(eye, direction, vec3(0.0), 1.1);
  vec3 normal = normalize(eye + min(far, 4.2) * direction);
  vec3 mirrored = texture(environment, reflect(direction, normal)).rgb * vec3(0.95, 0.92, 0.86);
  colour = vec4(far < seen.w ? mirrored : seen.rgb, 1.0);
}
