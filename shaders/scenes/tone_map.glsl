// From linear light to what a display shows, still linear.

// 2 to the power of the exposure in stops.
uniform float exposure_gain;
// Whether highlights are rolled off, and not clipped.
uniform bool rolls_off;

// Khronos's PBR Neutral curve. It leaves a base colour under even light as it is, and above a knee bends the
// brightest channel toward 1 along a hyperbola, while the colour fades toward white.
vec3 neutral_tone(vec3 light) {
  const float fresnel = 0.04;
  const float knee = 0.8 - fresnel;
  const float desaturation = 0.15;
  float least = min(light.r, min(light.g, light.b));
  light -= least < 2.0 * fresnel ? least - least * least / (4.0 * fresnel) : fresnel;
  float peak = max(light.r, max(light.g, light.b));
  if (peak <= knee) return light;
  float bent = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  return mix(vec3(bent), light * (bent / peak), 1.0 / (desaturation * (peak - bent) + 1.0));
}

vec3 tone_mapped(vec3 light) {
  light = max(light * exposure_gain, 0.0);
  return rolls_off ? neutral_tone(light) : min(light, 1.0);
}
