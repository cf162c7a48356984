// OBJ indexes positions, uvs and normals apart, so each corner fetches its own.

layout(binding = 16) uniform isamplerBuffer corners;
layout(binding = 17) uniform samplerBuffer positions;
layout(binding = 18) uniform samplerBuffer uvs;
layout(binding = 19) uniform samplerBuffer normals;
uniform mat4 model_view;
uniform mat4 projection;
uniform vec4 uv_transform;

out vec2 uv;
out vec3 position;
out vec3 normal;

void main() {
  ivec3 corner = texelFetch(corners, gl_VertexID).xyz;
  position = (model_view * vec4(texelFetch(positions, corner.x).xyz, 1.0)).xyz;
  uv = corner.y < 0 ? vec2(0.0) : texelFetch(uvs, corner.y).xy * uv_transform.xy + uv_transform.zw;
  vec3 turned = mat3(model_view) * texelFetch(normals, max(corner.z, 0)).xyz;
  normal = corner.z < 0 || turned == vec3(0.0) ? vec3(0.0) : normalize(turned);
  gl_Position = projection * vec4(position, 1.0);
}
