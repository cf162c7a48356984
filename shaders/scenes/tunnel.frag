// A sampler that asks for tiles would otherwise run on hidden pixels too.
#ifndef GL_ES
layout(early_fragment_tests) in;
#endif

// 1 where alpha is data, and so hides nothing.
uniform float least_alpha;

in vec2 uv;
in vec3 position;
in vec3 normal;
layout(location = 0) out vec4 colour;

void main() {
  vec4 albedo = albedo_sample(uv, dFdx(uv), dFdy(uv));
  float light = 0.95 + 0.15 * normal.y;
  float clearness = clamp(1.0 + position.z / 22.0, 0.0, 1.0);
  colour = vec4(mix(vec3(0.1), albedo.rgb, max(albedo.a, least_alpha)) * (light * clearness * clearness), 1.0);
}
