// One screen of an application: its widgets, whose alpha is premultiplied, over a wallpaper.

layout(binding = 0) uniform sampler2D widgets;
uniform float moment;
in vec2 uv;
layout(location = 0) out vec4 colour;

void main() {
  float wave = uv.y + 0.18 * sin(5.0 * uv.x + 1.7 * moment) + 0.08 * sin(11.0 * uv.x - moment);
  vec3 wallpaper = 0.3 + 0.2 * cos(2.2 * wave + 0.9 * moment + vec3(3.6, 2.2, 0.4)) + 0.05 * smoothstep(0.0, 0.02, fract(3.0 * wave) - 0.5);
  vec4 over = texture(widgets, uv);
  colour = vec4(over.rgb + wallpaper * (1.0 - over.a), 1.0);
}
