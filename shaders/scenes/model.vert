// A model indexes positions, uvs and normals apart, so each corner fetches its own.

layout(binding = CORNERS_UNIT) uniform isamplerBuffer corners;
layout(binding = POSITIONS_UNIT) uniform samplerBuffer positions;
layout(binding = UVS_UNIT) uniform samplerBuffer uvs;
layout(binding = NORMALS_UNIT) uniform samplerBuffer normals;
uniform mat4 model_view;
uniform mat4 projection;
out vec2 uv;
out vec3 position;
out vec3 normal;

#ifdef SECOND_UVS
layout(binding = SECOND_UVS_UNIT) uniform samplerBuffer second_uvs;
out vec2 second_uv;
#endif
#ifdef VERTEX_COLOURS
layout(binding = COLOURS_UNIT) uniform samplerBuffer colours;
out vec4 vertex_colour;
#endif
#ifdef TANGENTS
layout(binding = TANGENTS_UNIT) uniform samplerBuffer tangents;
out vec4 tangent;
#endif
#ifdef BLENDED
// The triangles from back to front, and where this draw starts among them.
layout(binding = ORDER_UNIT) uniform isamplerBuffer order;
uniform int first_in_order;
#endif

vec3 direction_in_eye(vec3 direction) {
  vec3 turned = mat3(model_view) * direction;
  return turned == vec3(0.0) ? turned : normalize(turned);
}

void main() {
#ifdef BLENDED
  int index = 3 * texelFetch(order, first_in_order + gl_VertexID / 3).x + gl_VertexID % 3;
#else
  int index = gl_VertexID;
#endif
  ivec3 corner = texelFetch(corners, index).xyz;
  position = (model_view * vec4(texelFetch(positions, corner.x).xyz, 1.0)).xyz;
  uv = corner.y < 0 ? vec2(0.0) : texelFetch(uvs, corner.y).xy;
  normal = corner.z < 0 ? vec3(0.0) : direction_in_eye(texelFetch(normals, corner.z).xyz);
#ifdef SECOND_UVS
  second_uv = corner.y < 0 ? vec2(0.0) : texelFetch(second_uvs, corner.y).xy;
#endif
#ifdef VERTEX_COLOURS
  vertex_colour = texelFetch(colours, corner.x);
#endif
#ifdef TANGENTS
  tangent = texelFetch(tangents, index);
  tangent.xyz = direction_in_eye(tangent.xyz);
#endif
  gl_Position = projection * vec4(position, 1.0);
}
