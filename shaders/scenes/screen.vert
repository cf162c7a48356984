// Two triangles that cover the viewport.

// The uv of the top left corner, and how much it grows to the bottom right.
uniform vec4 window;
out vec2 uv;

void main() {
  vec2 corner = vec2((0x32 >> gl_VertexID) & 1, (0x2C >> gl_VertexID) & 1);
  uv = window.xy + corner * window.zw;
  gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}
