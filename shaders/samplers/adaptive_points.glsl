// Reads the points of an adaptive texture: the base's, and the details. docs/formats/adaptive.md specifies them.
//
// TEX_bits holds each level's classes, base and stream. TEX_cells holds each grid's colour bases, the last first,
// and then its cells. Each level also has a descriptor, which is among the constants if there is only one level,
// and else starts TEX_cells. The macros that end in _WORD say where its parts are.
//
// These macros leave out the code that no level of the texture needs:
//   TEX_MASKED_GRIDS, TEX_GRIDS_WITH_BASES   A bit for each grid that has masks, or colour bases.
//   TEX_UNALIGNED_GRIDS                      A bit for each whose blocks can start in the middle of a word.
//   TEX_WIDE_BASE                            Whether two of the base's points can take more than a word.
//   TEX_POWER_OF_TWO                         Whether every period is a power of two.

// Two more savings differ from one photograph to the next, so a program that textures share goes without them. A grid
// may have no details in the last channels, and the sampler works in the unit of one grid, which needs no scaling.
#ifdef TEX_SHARED_PROGRAM
int TEX_channels_of(int grid) { return TEX_CHANNELS; }
bool TEX_is_unit(int grid) { return false; }
#else
int TEX_channels_of(int grid) { return int(bitfieldExtract(TEX_constants[TEX_DETAILS].x, 4 * grid, 4)); }
bool TEX_is_unit(int grid) { return grid == int(TEX_constants[TEX_DETAILS].y); }
#endif

// See portable.glsl.
#ifndef TEX_KEPT_APART
#define TEX_KEPT_APART(product) (product)
#endif

uvec4 TEX_describe(int mip, int word) {
#if TEX_MIPS
  return texelFetch(TEX_cells, mip * (TEX_GRID_WORD + TEX_GRIDS) + word);
#else
  return TEX_constants[TEX_DESCRIPTOR + word];
#endif
}

uint TEX_word(uint index) { return texelFetch(TEX_bits, int(index)).x; }

struct TEX_Level {
  int mip, grids;
  uvec2 period;
  // In TEX_bits.
  uint first_class, first_base_bit;
  int tag_shift;
  // A byte for each channel.
  uint base_widths;
  uint base_point_bits, base_row_bits;
  // Its scale and its offset.
  vec2 alpha;
};

TEX_Level TEX_level(int mip) {
  uvec4 facts = TEX_describe(mip, TEX_LEVEL_WORD);
  uvec4 base = TEX_describe(mip, TEX_BASE_WORD);
  return TEX_Level(mip, int(TEX_byte(base.w, 0)), uvec2(facts.z & 0xFFFFu, facts.z >> 16), facts.w, base.x,
                   int(TEX_byte(base.w, 1)), base.y, TEX_byte(base.w, 2), base.z, uintBitsToFloat(facts.xy));
}

struct TEX_Grid {
  int index;
  uint first_cell, cells_a_row;
  // What its details are worth, in the sampler's unit.
  float unit;
  // The logarithms of a block's sides and area, in points.
  ivec2 side_bits;
  uint area_bits;
};

TEX_Grid TEX_grid(TEX_Level level, int index) {
  uvec4 word = TEX_describe(level.mip, TEX_GRID_WORD + index);
  return TEX_Grid(index, word.x, word.y, TEX_is_unit(index) ? 1.0 : uintBitsToFloat(word.z),
                  ivec2(TEX_byte(word.w, 0), TEX_byte(word.w, 1)), TEX_byte(word.w, 2));
}

bool TEX_has_bases(TEX_Grid grid) { return (TEX_GRIDS_WITH_BASES >> grid.index & 1) != 0; }

// For texels less than two periods out. Where there is no period to take off, the difference wraps and is larger.
uvec2 TEX_within_period(TEX_Level level, uvec2 texel) {
  return TEX_POWER_OF_TWO != 0 ? texel & (level.period - 1u) : min(texel, texel - level.period);
}

// The bits of the base's point at or before a texel, and of the next in its row.
uvec2 TEX_base_pair(TEX_Level level, uvec2 texel) {
  uvec2 point = texel >> level.grids;
  uint bit = point.y * level.base_row_bits + (point.x * level.base_point_bits + level.first_base_bit);
  uint word = bit >> 5;
  uint middle = TEX_word(word + 1u);
  uint first = TEX_funnel(TEX_word(word), middle, bit);
#if TEX_WIDE_BASE
  uint more = TEX_funnel(middle, TEX_word(word + 2u), bit);
  return uvec2(first, level.base_point_bits == 32u ? more : TEX_funnel(first, more, level.base_point_bits));
#else
  return uvec2(first, first >> level.base_point_bits);
#endif
}

// In steps.
vec4 TEX_base_point(TEX_Level level, uint bits) {
  vec4 point = vec4(0.0);
  int offset = 0;
  for (int c = 0; c < TEX_CHANNELS; ++c) {
    int width = int(TEX_byte(level.base_widths, c));
    point[c] = float(int(bitfieldExtract(bits, offset, width)));
    offset += width;
  }
  return point;
}

// Sums of bytes, while no sum passes 255. Times 0x01010100, each byte of a word is added to all those above it,
// so byte i becomes the sum of those before i. Times 0x0101010100, byte i of the high word is the sum from i on,
// and its byte 0 is the total. A tag's size is its upper five bits, so the multipliers are divided by 8.
const uint TEX_size_bits = 0xF8F8F8F8u;
uint TEX_sizes_before(uint tags) { return (tags & TEX_size_bits) * (0x01010100u / 8u); }
uint TEX_sizes_from(uint tags) {
  uint high, low;
  umulExtended(tags & TEX_size_bits, 0x20202020u, high, low);
  return high;
}

// The last bit before the block whose tag is at bit `slot` of its subband's word. The cell gives that of subband 1's
// first block, so that no sum spans more than 7 blocks of at most 28 bits a point. Blocks take multiples of 16 bits,
// so the low four bits would all be 1, and can hold the number of a colour basis instead.
const uint TEX_basis_bits = TEX_MAX_BASES - 1u;
uint TEX_bit_before(TEX_Grid grid, uvec4 cell, int subband, int slot) {
  uint middle = TEX_has_bases(grid) ? cell.x | TEX_basis_bits : cell.x;
  if (subband == 0) return middle - (bitfieldExtract(TEX_sizes_from(cell.y), slot, 8) << grid.area_bits);
  uint before = bitfieldExtract(TEX_sizes_before(cell[subband + 1]), slot, 8);
  if (subband == 2) before += TEX_byte(TEX_sizes_from(cell.z), 0);
  return middle + (before << grid.area_bits);
}

// Where a point's bits are: how many points come before it, how wide each is, and the last bit before the first.
struct TEX_Place {
  uint index, stride, before;
};

// A class that is wider than its block's size means that a mask comes first. Clears `codes` for a point that it omits.
void TEX_follow_mask(TEX_Grid grid, inout uint codes, inout TEX_Place place) {
  // A code's width is its bits 2 to 5. The product's top byte is the sum of the four.
  uint width = (((codes >> 2) & 0x0F0F0F0Fu) * 0x01010101u) >> 24;
  bool masked = width > place.stride;
  // A mask of 16 bits may be a word's upper half. The point's own bit becomes the sign, with the earlier ones below.
  uint first = place.before + 1u;
  uint mask = TEX_word(first >> 5) >> (first & 31u) << (~place.index & 31u);
  codes = masked && int(mask) >= 0 ? 0u : codes;
  place = TEX_Place(masked ? uint(bitCount(mask << 1)) : place.index, width,
                    place.before + (masked ? 1u << grid.area_bits : 0u));
}

// All that is read of a detail.
struct TEX_Coded {
  // The last bit before the block's points, and how far into them this point's history starts, from -4 up.
  uint before;
  int offset;
  // The word that holds the bit before the history, and the next.
  uint low, high;
  // A quantiser code for each channel.
  uint codes;
  uvec4 basis;
};

// As TEX_funnel, but a `bit` that is a multiple of 32 means all of `high`, which saves an instruction.
uint TEX_join(uint low, uint high, int bit) { return bitfieldExtract(low, bit & 31, -bit & 31) | high << (-bit & 31); }

// The point's bits, above those of its history. History from before the block's first point counts as zeros.
uint TEX_point_bits(TEX_Grid grid, TEX_Coded coded) {
  if ((TEX_UNALIGNED_GRIDS >> grid.index & 1) == 0) {
    // The points start a word, so such history is all that `low` gives. A small number's top byte is all its sign.
    return TEX_join(coded.low & uint(-coded.offset >> 24), coded.high, coded.offset);
  }
  return TEX_join(coded.low, coded.high, int(coded.before) + coded.offset + 1) & (~0u << max(-coded.offset, 0));
}

// Adds a point's channels to `sum`. Each is (u + g u^5) scale, where g is TEX_COMPANDER_GAIN, times 2^28 / g.
// That factor, which the descriptor undoes, is what remains when nothing is normalised:
// - The hashed window is moved to the top of a word, so as a signed number it is U = 2^31 u.
// - u + g u^5 = g u (u^4 + 1 / g), and U^4 + 2^124 / g is 2^124 times that bracket, which a float just holds.
// - A code 4 w + e, put at bit 21 of a float, is the exponent w and the mantissa 1 + e / 4. That is the code's
//   scale times 2^-127, and 0 for the code that stores nothing.
// The exponents add up to 31 + 124 - 127 = 28.
vec4 TEX_dequantise(vec4 sum, TEX_Grid grid, TEX_Coded coded) {
  // A shift reads five bits of its count. Of each byte here, those are the width, and what the window leaves of a
  // word. The next code's e lands in a width's top two bits, and 0xC0 keeps those from borrowing.
  uint widths = coded.codes >> 2;
  uint spare = (0xC0u + 32u - TEX_HISTORY_BITS) * 0x01010101u - widths;
  uint bits = TEX_point_bits(grid, coded);
  for (int c = 0; c < TEX_CHANNELS; ++c) {
    if (c >= TEX_channels_of(grid.index)) continue;
    // The multiplier scatters the values that follow each history. A product's low bits depend on no higher ones,
    // so the window needs no mask of its own. None passes 16 bits, and GPUs multiply such numbers faster.
    uint hashed = (bits & 0xFFFFu) * (TEX_WINDOW_MULTIPLIER & 0xFFFFu);
    float u = float(int(hashed << (TEX_byte(spare, c) & 31u)));
    float squared = u * u;
    // In any other order, the product can overflow.
    precise float scaled = TEX_KEPT_APART(TEX_KEPT_APART(uintBitsToFloat(TEX_byte(coded.codes, c) << 21) * u) * grid.unit);
    sum[c] = fma(scaled, fma(squared, squared, exp2(4.0 * 31.0) / TEX_COMPANDER_GAIN), sum[c]);
    bits >>= TEX_byte(widths, c) & 31u;
  }
  return sum;
}

// Adds a detail in a cell's colour axes to a sum in the level's, times TEX_BASIS_UNIT. The first two axes are six half floats, which
// many GPUs multiply as they are. The third is as it is stored: 10 signed bits at bits 0, 11 and 22.
vec4 TEX_apply_basis(vec4 sum, uvec4 basis, vec4 detail) {
  vec2 red = unpackHalf2x16(basis.x), green = unpackHalf2x16(basis.y), blue = unpackHalf2x16(basis.z);
  vec3 third = vec3(bitfieldExtract(int(basis.w), 0, 10), bitfieldExtract(int(basis.w), 11, 10), int(basis.w) >> 22);
  vec3 first = vec3(red.x, green.x, blue.x), second = vec3(red.y, green.y, blue.y);
  return vec4(sum.rgb + detail.x * first + detail.y * second + detail.z * third, sum.a + TEX_BASIS_UNIT * detail.w);
}

vec4 TEX_add_detail(vec4 sum, TEX_Grid grid, TEX_Coded coded) {
  if (!TEX_has_bases(grid)) return TEX_dequantise(sum, grid, coded);
  return TEX_apply_basis(sum, coded.basis, TEX_dequantise(vec4(0.0), grid, coded));
}

// A subband's point is `texel >> (grid.index + 1)`. From there up, a coordinate's bits are the point within its block,
// the block within its cell, and the cell.
uvec4 TEX_cell(TEX_Grid grid, uvec2 texel) {
  uvec2 cell = texel >> (grid.index + 2 + grid.side_bits);
  return texelFetch(TEX_cells, int(cell.y * grid.cells_a_row + grid.first_cell + cell.x));
}

TEX_Coded TEX_read(TEX_Level level, TEX_Grid grid, uvec4 cell, int subband, uvec2 texel) {
  int point_bit = grid.index + 1;
  ivec2 block_bit = point_bit + grid.side_bits;
  // The tag's first bit, 8 x + 16 y.
  int slot = int(((texel.x >> (block_bit.x - 3)) & 8u) | (bitfieldExtract(texel.y, block_bit.y, 1) << 4));
  uint tag = bitfieldExtract(cell[subband + 1], slot, 8);
  uint index = (bitfieldExtract(texel.y, point_bit, grid.side_bits.y) << grid.side_bits.x) |
               bitfieldExtract(texel.x, point_bit, grid.side_bits.x);
  TEX_Place place = TEX_Place(index, tag >> 3, TEX_bit_before(grid, cell, subband, slot));

  TEX_Coded coded;
  coded.codes = TEX_word(level.first_class + (tag >> level.tag_shift));
  if ((TEX_MASKED_GRIDS >> grid.index & 1) != 0) TEX_follow_mask(grid, coded.codes, place);
  coded.before = place.before;
  coded.offset = int(place.index * place.stride) - TEX_HISTORY_BITS;
  uint word = (place.before + uint(coded.offset)) >> 5;
  // Reads return in order, so a shader that first needs the later one waits only once.
  coded.high = TEX_word(word + 1u);
  coded.low = TEX_word(word);
  coded.basis = uvec4(0u);
  if (TEX_has_bases(grid)) coded.basis = texelFetch(TEX_cells, int(grid.first_cell - 1u - (cell.x & TEX_basis_bits)));
  return coded;
}
