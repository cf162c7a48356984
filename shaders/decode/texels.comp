// Decodes one level of any format, by sampling it at each texel's centre.

#include "common/dispatch.glsl"

#ifndef DECODED_FORMAT
#define DECODED_FORMAT rgba8
#endif

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0, DECODED_FORMAT) writeonly uniform image2D decoded;
uniform ivec2 first_size;
uniform int level;

void main() {
  ivec2 size = max(first_size >> level, 1);
  ivec2 texel = INVOCATION.xy;
  if (any(greaterThanEqual(texel, size))) return;
  vec2 stride = float(1 << level) / vec2(first_size);
  imageStore(decoded, texel, source_sample((vec2(texel) + 0.5) / vec2(size), vec2(stride.x, 0.0), vec2(0.0, stride.y)));
}
