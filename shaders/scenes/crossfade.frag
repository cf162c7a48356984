layout(binding = 0) uniform sampler2D leaving;
layout(binding = 1) uniform sampler2D coming;
uniform float fade;
in vec2 uv;
layout(location = 0) out vec4 colour;

void main() { colour = vec4(mix(texture(leaving, uv).rgb, texture(coming, uv).rgb, smoothstep(0.25, 1.0, fade)), 1.0); }
