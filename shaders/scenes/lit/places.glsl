// Where a material's maps are sampled. A fetch is one image at one place, which several inputs may read.

struct Place {
  vec2 uv;
  vec2 ddx;
  vec2 ddy;
};

// The mesh's two sets, found before any pixel is discarded.
Place uv_sets[2];

// For each fetch: the three columns of its uv transform, and the size of its texture in texels.
uniform mat4 fetches[MOST_FETCHES];

Place transformed(int fetch, Place at) {
  mat2 linear = mat2(fetches[fetch]);
  return Place(linear * at.uv + fetches[fetch][2].xy, linear * at.ddx, linear * at.ddy);
}

// How many texels of the finest level lie across a pixel.
float texels_per_pixel(int fetch, Place at) {
  vec2 size = fetches[fetch][3].xy;
  return max(length(at.ddx * size), length(at.ddy * size));
}

// One texture may serve several materials, so it always repeats, and the other modes are made of that: the
// sample stays half a texel inside the edge, in the coarser of the two levels that are blended.
vec2 addressed(int fetch, Place at, bvec2 clamps, bvec2 mirrors, bool is_nearest) {
  vec2 size = fetches[fetch][3].xy;
  float footprint = texels_per_pixel(fetch, at);
  vec2 uv = mix(at.uv, 1.0 - abs(mod(at.uv, 2.0) - 1.0), mirrors);
  vec2 inset = min(0.5 * exp2(ceil(log2(max(footprint, 1.0)))) / size, 0.5);
  uv = mix(uv, clamp(uv, inset, 1.0 - inset), bvec2(clamps.x || mirrors.x, clamps.y || mirrors.y));
  return is_nearest && footprint <= 1.0 ? (floor(uv * size) + 0.5) / size : uv;
}
