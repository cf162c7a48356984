// The panorama behind a model.

#include "samplers/srgb.glsl"
#include "scenes/lit/equirectangular.glsl"
#include "scenes/tone_map.glsl"

layout(binding = 0) uniform sampler2D panorama;
uniform mat4 to_environment;
// Given, since derivatives would jump at the seam.
uniform float level;
in vec2 uv;
layout(location = 0) out vec4 colour;

void main() {
  vec3 direction = mat3(to_environment) * normalize(vec3(uv, -1.0));
  colour = vec4(TEX_to_srgb(tone_mapped(textureLod(panorama, panorama_uv(direction), level).rgb)), 1.0);
}
