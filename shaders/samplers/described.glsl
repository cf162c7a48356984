// From the channels as they are stored to red, green, blue and straight alpha. Both steps follow the
// filtering, which is the reason for storing texels this way.

vec4 TEX_sample(vec2 uv, vec2 ddx, vec2 ddy) {
  vec4 stored = TEX_sample_stored(uv, ddx, ddy);
  vec4 colour = TEX_SWIZZLED;
#if TEX_REBUILDS_Z
  vec2 tilt = 2.0 * colour.rg - 1.0;
  colour.b = 0.5 + 0.5 * sqrt(max(1.0 - dot(tilt, tilt), 0.0));
#endif
#if TEX_PREMULTIPLIED && TEX_HDR
  if (colour.a > 0.0) colour.rgb /= colour.a;
#elif TEX_PREMULTIPLIED
  if (colour.a > 0.0) colour.rgb = min(colour.rgb / colour.a, 1.0);
#endif
  return colour;
}
