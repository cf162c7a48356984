// The sketch's own route: one pixel for each block, which is read back and uploaded again.

layout(location = 0) out uvec2 words;

void main() {
  load_block(ivec2(gl_FragCoord.xy));
  words = ENCODE().xy;
}
