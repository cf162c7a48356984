// Looks into an equirectangular picture.

layout(binding = 0) uniform sampler2D frame;
uniform mat4 to_world;
in vec2 uv;
layout(location = 0) out vec4 colour;

void main() {
  const float pi = 3.14159265;
  vec3 direction = mat3(to_world) * normalize(vec3(uv, -1.0));
  colour = vec4(textureLod(frame, vec2(0.5 + atan(direction.x, -direction.z) / (2.0 * pi), 0.5 - asin(direction.y) / pi), 0.0).rgb, 1.0);
}
