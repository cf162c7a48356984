// What an 8-bit render target keeps of linear light: 0 to 1, in sRGB.

#include "samplers/srgb.glsl"

layout(binding = 0) uniform sampler2D light;
layout(location = 0) out vec4 colour;

void main() {
  colour = vec4(TEX_to_srgb(clamp(texelFetch(light, ivec2(gl_FragCoord.xy), 0).rgb, 0.0, 1.0)), 1.0);
}
