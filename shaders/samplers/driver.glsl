// A format that the texture unit decodes and filters.

vec4 TEX_sample(vec2 uv, vec2 ddx, vec2 ddy) {
#if TEX_TRILINEAR
  vec4 colour = textureGrad(TEX_texture, uv, ddx, ddy);
#else
  vec4 colour = textureLod(TEX_texture, uv, 0.0);
#endif
#if TEX_GREY
  colour.gb = colour.rr;
#endif
  return colour;
}
