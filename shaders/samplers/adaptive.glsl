// Samples an adaptive texture. docs/formats/adaptive.md specifies the format.
//
// TEX_cells starts with a descriptor for each level, and goes on with the cells. A descriptor is
//   3 words: the rows of the colour matrix;  1 word: the base's steps;
//   1 word:  alpha's scale and offset, packed widths and counts, and where the classes start;
//   and, with mips, a word for each grid and for the base: first cell, cells a row,
//            shape | coarsening << 23, and size.
// TEX_bits holds each level's classes, base and stream. A cell's offset is one word before its bits.

struct TEX_Level {
  int descriptor;
  int classes;
  uint tag_shift;
};

uvec4 TEX_grid(TEX_Level level, int grid) {
#if TEX_LEVELS == 1
  return TEX_grids[grid];
#else
  return texelFetch(TEX_cells, level.descriptor + 5 + grid);
#endif
}

uint TEX_read(int word, uint bit) {
  word += int(bit >> 5);
  return TEX_funnel(texelFetch(TEX_bits, word).x, texelFetch(TEX_bits, word + 1).x, bit & 31u);
}

// One detail, in units of 2^-96.
vec4 TEX_detail(TEX_Level level, uvec4 grid, int subband, uvec2 point) {
  uvec2 shift = uvec2((grid.z + 1u) >> 1, grid.z >> 1) + 2u;
  uvec2 block = point >> shift;
  uvec4 cell = texelFetch(TEX_cells, int(grid.x + (block.y >> 1) * grid.y + (block.x >> 1)));

  // The block's bits follow those of the tags before it, whose widths are summed bytewise.
  uint slot = ((block.x & 1u) << 3) | ((block.y & 1u) << 4);
  uint tags = cell[subband + 1];
  uint before = (tags >> 3) & 0x1F1F1F1Fu & ~(0xFFFFFFFFu << slot);
  if (subband > 0) before += (cell.y >> 3) & 0x1F1F1F1Fu;
  if (subband > 1) before += (cell.z >> 3) & 0x1F1F1F1Fu;
  before += before >> 16;
  before = (before & 255u) + ((before >> 8) & 255u);
  uint tag = (tags >> slot) & 255u;
  uint codes = texelFetch(TEX_bits, level.classes + int(tag >> level.tag_shift)).x;

  uvec2 within = point & ((uvec2(1u) << shift) - 1u);
  uint own = ((within.y << shift.x) | within.x) * (tag >> 3);
  uint bits = TEX_read(int(cell.x), (before << (grid.z + 4u)) + own + 28u);
  bits &= 0xFFFFFFF0u | (0xF0u >> min(own, 4u));  // A block's history starts as zeros.

  vec4 detail = vec4(0.0);
  for (int c = 0; c < TEX_CHANNELS; ++c) {
    uint width = (codes >> (8 * c + 2)) & 31u;
    float u = float(int((bits * 102547u) << (28u - width)));
    float u2 = (u * exp2(-62.0) * 1.22474487) * u;
    // A quantiser's code is also the exponent and the first mantissa bits of its scale.
    float scale = uintBitsToFloat((c < 3 ? codes << (21 - 8 * c) : codes >> 3) & (63u << 21));
    detail[c] = scale * (u + u * (u2 * u2));
    bits >>= width;
  }
  return detail;
}

vec4 TEX_base_point(int base, uint widths, vec4 steps, uint index) {
  uint bits_per_point = (widths & 15u) + ((widths >> 4) & 15u) + ((widths >> 8) & 15u) + ((widths >> 12) & 15u);
  uint bits = TEX_read(base, index * bits_per_point);
  vec4 value = vec4(0.0);
  for (int c = 0; c < TEX_CHANNELS; ++c) {
    uint width = (widths >> (4 * c)) & 15u;
    value[c] = float(int(bits & ((1u << width) - 1u))) * steps[c];
    bits >>= width;
  }
  return value;
}

// The four points of a grid around the sample. They are named by the parity of their x and y, not by
// their order, because the next finer grid then needs only a few selections.
struct TEX_Corners {
  vec4 ee, oe, eo, oo;
};

TEX_Corners TEX_refine(TEX_Corners coarse, TEX_Level level, int index, uvec2 texel) {
  uvec4 grid = TEX_grid(level, index);
  uvec2 odd = texel >> (index + 1);
  uvec2 even = ((texel >> index) + 1u) >> 1;
  bvec2 from_odd = bvec2(even & 1u);
  even = mix(even, uvec2(0u), equal(even, uvec2(grid.w & 0xFFFFu, grid.w >> 16)));
  float unit = uintBitsToFloat((grid.z & ~7u) + ((96u + 127u) << 23)) * (float(3 << index) / float((2 << (2 * index)) + 1));
  grid.z &= 7u;

  vec4 row_even = mix(coarse.ee, coarse.eo, bvec4(from_odd.y));
  vec4 row_odd = mix(coarse.oe, coarse.oo, bvec4(from_odd.y));
  vec4 column_even = coarse.ee + coarse.eo;
  vec4 column_odd = coarse.oe + coarse.oo;
  return TEX_Corners(mix(row_even, row_odd, bvec4(from_odd.x)),
                     0.5 * (row_even + row_odd) + unit * TEX_detail(level, grid, 0, uvec2(odd.x, even.y)),
                     0.5 * mix(column_even, column_odd, bvec4(from_odd.x)) + unit * TEX_detail(level, grid, 1, uvec2(even.x, odd.y)),
                     0.25 * (column_even + column_odd) + unit * TEX_detail(level, grid, 2, odd));
}

vec4 TEX_filter_window(int mip, ivec2 first, vec2 blend) {
  int descriptor = mip * (TEX_GRIDS + 6);
  uvec4 facts = texelFetch(TEX_cells, descriptor + 4);
  TEX_Level level = TEX_Level(descriptor, int(facts.w), (facts.z >> 20) & 3u);
  int grids = TEX_LEVELS == 1 ? TEX_GRIDS : int(facts.z >> 16) & 7;
  uvec2 texel = uvec2(first);

  uint base_size = TEX_grid(level, TEX_GRIDS).w;
  uvec2 size = uvec2(base_size & 0xFFFFu, base_size >> 16);
  uvec2 odd = (texel >> grids) | 1u;
  uvec2 even = ((texel >> grids) + 1u) & ~1u;
  odd = mix(odd, uvec2(0u), equal(odd, size));
  even = mix(even, uvec2(0u), equal(even, size));
  int base = level.classes + int(facts.z >> 24);
  vec4 steps = uintBitsToFloat(texelFetch(TEX_cells, descriptor + 3));
  TEX_Corners at = TEX_Corners(TEX_base_point(base, facts.z, steps, even.y * size.x + even.x), TEX_base_point(base, facts.z, steps, even.y * size.x + odd.x),
                               TEX_base_point(base, facts.z, steps, odd.y * size.x + even.x), TEX_base_point(base, facts.z, steps, odd.y * size.x + odd.x));
#if TEX_GRIDS > 4
  if (grids > 4) at = TEX_refine(at, level, 4, texel);
#endif
#if TEX_GRIDS > 3
  if (grids > 3) at = TEX_refine(at, level, 3, texel);
#endif
#if TEX_GRIDS > 2
  if (grids > 2) at = TEX_refine(at, level, 2, texel);
#endif
#if TEX_GRIDS > 1
  if (grids > 1) at = TEX_refine(at, level, 1, texel);
#endif
#if TEX_GRIDS > 0
  if (grids > 0) at = TEX_refine(at, level, 0, texel);
#endif

  // Each texel is clamped before the blend, as a decoded texture's would be.
  mat4 channels = transpose(mat4(at.ee, at.oe, at.eo, at.oo));
  vec4 weights = TEX_weights(mix(blend, 1.0 - blend, bvec2(texel & 1u))) * (1.0 / 255.0);
  vec4 colour;
  for (int c = 0; c < 3; ++c) {
    vec4 row = uintBitsToFloat(texelFetch(TEX_cells, descriptor + c));
    colour[c] = dot(weights, clamp(row.x * channels[0] + row.y * channels[1] + row.z * channels[2] + row.w, 0.0, 255.0));
  }
  vec2 alpha = uintBitsToFloat(facts.xy);
  colour.a = TEX_CHANNELS == 4 ? dot(weights, clamp(alpha.x * channels[3] + alpha.y, 0.0, 255.0)) : alpha.y * (1.0 / 255.0);
  return colour;
}

#include "samplers/seams.glsl"
#include "samplers/levels.glsl"
