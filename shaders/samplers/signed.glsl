// For a hardware format whose values run from -1 to 1. Like the CPU's decoder, it gives them from 0 to 1.

vec4 TEX_sample(vec2 uv, vec2 ddx, vec2 ddy) {
  vec4 colour = TEX_sample_signed(uv, ddx, ddy);
  colour.rg = 0.5 * colour.rg + 0.5;
#if TEX_GREY
  colour.b = colour.r;
#endif
  return colour;
}
