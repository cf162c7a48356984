// Turns a side's frame into what the viewer shows of it.

layout(binding = 0) uniform sampler2D frame;
layout(binding = 1) uniform sampler2D original;
layout(binding = 2) uniform sampler2D overlay;
uniform float gain;
layout(location = 0) out vec4 colour;

// The ramp of heat_colour() in codecs/core/inspection.cpp, which draws the legend.
vec3 heat(float share) {
  vec4 t = clamp(4.0 * share - vec4(0.0, 1.0, 2.0, 3.0), 0.0, 1.0);
  vec3 cool = mix(mix(vec3(4, 4, 20), vec3(80, 20, 120), t.x), vec3(190, 50, 90), t.y);
  return mix(mix(cool, vec3(250, 140, 30), t.z), vec3(252, 250, 180), t.w) / 255.0;
}

vec3 chosen_channels(vec4 texel) {
#if CHANNEL >= 1 && CHANNEL <= 4
  return vec3(texel[CHANNEL - 1]);
#else
  return texel.rgb;
#endif
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 texel = texelFetch(frame, pixel, 0);
  vec3 shown = chosen_channels(texel);
#if ERROR_VIEW
  vec3 error = gain * abs(shown - chosen_channels(texelFetch(original, pixel, 0)));
  shown = ERROR_VIEW == 1 ? error : heat(sqrt(dot(error, error) / 3.0));
#elif CHANNEL == 0
  shown = mix(vec3(((pixel.x ^ pixel.y) & 8) != 0 ? 0.16 : 0.22), shown, texel.a);
#endif
#if OVERLAY
  shown = mix(vec3(dot(shown, vec3(0.3, 0.5, 0.2))), texelFetch(overlay, pixel, 0).rgb, 0.7);
#endif
  colour = vec4(shown, 1.0);
}
