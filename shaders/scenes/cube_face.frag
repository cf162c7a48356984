// One face of the cube map, laid out as in the OpenGL specification's table 8.19.

#include "scenes/surroundings.glsl"

uniform int face;
in vec2 uv;
layout(location = 0) out vec4 colour;

void main() {
  float side = (face & 1) == 0 ? 1.0 : -1.0;
  vec3 direction = face < 2 ? vec3(side, -uv.y, -side * uv.x) : face < 4 ? vec3(uv.x, side, side * uv.y) : vec3(side * uv.x, -uv.y, side);
  colour = vec4(surroundings(vec3(0.0), normalize(direction)).rgb, 1.0);
}
