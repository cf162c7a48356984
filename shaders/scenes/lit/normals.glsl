// The normal that a pixel is lit by: the mesh's, tilted by a normal map or by the slopes of a height map.

// Zero stays zero.
vec3 unit(vec3 direction) { return direction * inversesqrt(max(dot(direction, direction), 1e-36)); }

#ifdef HEIGHT
// In tangent space, from differences over a texel, or over a pixel where that is wider.
vec3 height_tilt(Place at) {
  // From black to white, as a share of the picture's width.
  const float relief = 0.03;
  vec2 size = fetches[TILT_FETCH][3].xy;
  vec2 reach = max(texels_per_pixel(TILT_FETCH, at), 1.0) / size;
  vec3 heights = vec3(0.0);
  for (int i = 0; i < 3; ++i) {
    vec2 shift = reach * (vec2(i == 1, i == 2) - 1.0 / 3.0);
    heights[i] = HEIGHT(Place(at.uv + shift, at.ddx, at.ddy));
  }
  vec2 slope = relief * (heights.yz - heights.x) / (reach * size / size.x);
  return vec3(-slope.x, slope.y, 1.0);
}
#endif

// Z comes from x and y, which is all that a two-channel format keeps.
vec3 map_tilt(vec2 stored) {
  vec2 tilt = 2.0 * stored - 1.0;
  return vec3(tilt, sqrt(max(1.0 - dot(tilt, tilt), 1e-4)));
}

// The directions along the surface of the picture's right and top, from how its uv and the position change over
// a pixel. They are zero where the uv does not change.
mat2x3 derived_tangents(vec3 n, vec3 across, vec3 down, Place at) {
  // Only directions matter, and products of derivatives could underflow.
  float scale = 1.0 / max(length(vec4(at.ddx, at.ddy)), 1e-18);
  vec2 ddx = scale * at.ddx;
  vec2 ddy = scale * at.ddy;
  float side = sign(ddx.x * ddy.y - ddx.y * ddy.x);
  vec3 right = side * (across * ddy.y - down * ddx.y);
  vec3 up = side * (across * ddy.x - down * ddx.x);
  return mat2x3(unit(right - n * dot(n, right)), unit(up - n * dot(n, up)));
}
