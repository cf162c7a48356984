// Decodes the stream of docs/formats/gst-exact.md: a work group takes one interleaved rANS stream, and each of its
// invocations a patch of blocks. They agree on who reads which word through shared memory and barriers, so any subgroup
// size will do. Every invocation must reach each barrier, so all loops have fixed bounds, and lanes with nothing to
// read still take every step.

#include "decode/gst.glsl"
#include "decode/gst_symbols.glsl"

layout(local_size_x = GROUP_LANES) in;

const int patch_blocks = PATCH_SIDE * PATCH_SIDE;
int lane = int(gl_LocalInvocationID.x);

// For each block, its Y, Co and Cg: the darker endpoint's in the low half of a word, and the brighter's in the high.
// Once a block is decoded, its first word is its selectors, and its second its darkest luma and its range.
shared int values[3 * patch_blocks * GROUP_LANES];
// A bit for each lane that reads a word in this step. With three in turn, one can be cleared between the barrier after
// its last reader and the one before its next writer, so a step needs a single barrier.
shared uint readers[3];

uint state;
bool has_patch;
int position, end_position, turn = 0;

int slot_of(int block, int channel) { return (3 * block + channel) * GROUP_LANES + lane; }
int value_at(int plane, int block) { return bitfieldExtract(values[slot_of(block, plane % 3)], 16 * (plane / 3), 16); }
void set_value(int plane, int block, int value) {
  int slot = slot_of(block, plane % 3);
  values[slot] = bitfieldInsert(values[slot], value, 16 * (plane / 3), 16);
}
int field(int fields, int index) { return (fields >> (4 * index)) & 15; }
uint long_at(int place) { return word_at(place) | (word_at(place + 2) << 16); }

// The paper's section 4: each lane whose state is low takes the word after those of the low lanes before it.
void refill() {
  bool low = has_patch && state < 65536u;
  if (low) atomicOr(readers[turn], 1u << lane);
  memoryBarrierShared();
  barrier();
  uint reading = readers[turn];
  if (lane == 0) readers[(turn + 2) % 3] = 0u;
  turn = (turn + 1) % 3;
  int own = position + bitCount(reading & ((1u << lane) - 1u));
  if (low) state = (state << 16) | (own < end_position ? word_at(level.words + 2 * own) : 0u);
  position += bitCount(reading);
}

int read_symbol(int table) {
  int symbol = int(pop_symbol(table, state));
  refill();
  return symbol;
}

int coefficient_table(int plane, int block) {
  if (block == 0) return LOW_PASS_TABLES + int(plane % 3 != 0);
  bool has_left = block % PATCH_SIDE > 0 && block != 1, has_above = block > PATCH_SIDE;
  int activity = UNKNOWN_ACTIVITY;
  if (has_left || has_above) {
    activity = abs(value_at(plane, block - (has_left ? 1 : PATCH_SIDE))) + abs(value_at(plane, block - (has_above ? PATCH_SIDE : 1)));
  }
  if (plane > 0) activity += min(abs(value_at(field(GUIDE_PLANES, plane), block)), field(GUIDE_LIMITS, plane)) >> field(GUIDE_SHIFTS, plane);
  return COEFFICIENT_TABLES + plane * ACTIVITY_CONTEXTS + min(activity < 3 ? activity : findMSB(activity) + 2, ACTIVITY_CONTEXTS - 1);
}

int read_coefficient(int table) {
  int symbol = read_symbol(table);
  int folded = min(symbol, DIRECT_VALUES);
  for (int below = DIRECT_VALUES; below < ALPHABET - 1; ++below) folded += below < symbol ? 1 << field(EXTRA_BITS, below - DIRECT_VALUES) : 0;
  int bits = symbol < DIRECT_VALUES ? 0 : field(EXTRA_BITS, max(symbol - DIRECT_VALUES, 0));
  folded += int(state) & ((1 << bits) - 1);
  state >>= bits;
  refill();
  return (folded >> 1) ^ -(folded & 1);
}

void undo_lift(int plane, int start, int pitch, int stride) {
  for (int i = 0; i < PATCH_SIDE; i += 2 * stride) {
    int beside = value_at(plane, start + pitch * abs(i - stride)) + value_at(plane, start + pitch * (i + stride));
    set_value(plane, start + pitch * i, value_at(plane, start + pitch * i) - ((beside + 2) >> 2));
  }
  for (int i = stride; i < PATCH_SIDE; i += 2 * stride) {
    int after = i + stride < PATCH_SIDE ? i + stride : i - stride;
    int beside = value_at(plane, start + pitch * (i - stride)) + value_at(plane, start + pitch * after);
    set_value(plane, start + pitch * i, value_at(plane, start + pitch * i) + (beside >> 1));
  }
}

int colour_at(int first_plane, int block) {
  int orange = value_at(first_plane + 1, block), greenness = value_at(first_plane + 2, block);
  int blue = value_at(first_plane, block) + LUMA_CENTRE - (greenness >> 2) - (orange >> 1), red = blue + orange;
  return (red & 31) << 11 | ((greenness + red + blue) & 63) << 5 | (blue & 31);
}

int luma_of(int colour) { return 2 * ((colour >> 11) + ((colour >> 5) & 63)) + (colour & 31); }

// The selector of the texel at `at` in the patch, as seen from `block`: a neighbouring block's goes by its luma.
int seen_selector(int block, int selectors, ivec2 at) {
  int owner = (at.y >> 2) * PATCH_SIDE + (at.x >> 2), shift = 2 * (4 * (at.y & 3) + (at.x & 3));
  if (owner == block) return (selectors >> shift) & 3;
  int range = value_at(4, block);
  int sixths = 2 * (3 * (value_at(1, owner) - value_at(1, block)) + ((values[slot_of(owner, 0)] >> shift) & 3) * value_at(4, owner));
  return int(sixths > range) + int(sixths > 3 * range) + int(sixths > 5 * range);
}

int read_selectors(int block, bool has_four, bool is_coded) {
  const uint slot_mask = (1u << PROBABILITY_BITS) - 1u;
  int selectors = 0;
  for (int texel = 0; texel < 16; ++texel) {
    ivec2 at = 4 * ivec2(block % PATCH_SIDE, block / PATCH_SIDE) + ivec2(texel & 3, texel >> 2);
    int above = at.y > 0 ? seen_selector(block, selectors, at - ivec2(0, 1)) : 0;
    int left = at.x > 0 ? seen_selector(block, selectors, at - ivec2(1, 0)) : above;
    if (at.y == 0) above = left;
    int corner = at.x > 0 && at.y > 0 ? seen_selector(block, selectors, at - 1) : left;
    int context = 4 * left + above + (has_four ? 64 * int(value_at(4, block) >= WIDE_RANGE) + 16 * corner : THREE_COLOUR_CONTEXTS);

    uvec3 starts = (uvec3(long_at(level.selector_tables + 4 * context)) >> (PROBABILITY_BITS * ivec3(0, 1, 2))) & slot_mask;
    uint slot = state & slot_mask;
    bvec3 passed = lessThanEqual(starts, uvec3(slot));
    uint start = passed.z ? starts.z : passed.y ? starts.y : passed.x ? starts.x : 0u;
    uint end = passed.z ? slot_mask + 1u : passed.y ? starts.z : passed.x ? starts.y : starts.x;
    if (is_coded) state = (end - start) * (state >> PROBABILITY_BITS) + slot - start;
    refill();
    selectors |= (int(passed.x) + int(passed.y) + int(passed.z)) << (2 * texel);
  }
  return selectors;
}

// BC1 tells three colours from four by the order of the endpoints. Its indices 0, 2, 3 and 1 lie along the line.
uvec2 bc1_block(int darker, int brighter, bool has_four, uint selectors) {
  const uint low_bits = 0x55555555u;
  int first = has_four ? max(darker, brighter) : min(darker, brighter);
  uint indices = ((selectors >> 1) & low_bits) | ((selectors ^ (selectors >> 1)) & low_bits) << 1;
  if (first != darker) indices ^= has_four ? low_bits : (~indices >> 1) & low_bits;
  return uvec2(uint(first) | uint(darker ^ brighter ^ first) << 16, indices);
}

void main() {
  ivec2 patches = (level.grid + PATCH_SIDE - 1) / PATCH_SIDE;
  int lanes = min(patches.x * patches.y - GROUP.x * GROUP_LANES, GROUP_LANES);
  // A smaller level of the batch has fewer groups. The whole work group leaves, so no barrier is left waiting.
  if (lanes <= 0) return;
  has_patch = lane < lanes;
  ivec2 corner = PATCH_SIDE * ivec2(INVOCATION.x % patches.x, INVOCATION.x / patches.x);
  if (level.tables == 0) {
    for (int block = 0; block < patch_blocks; ++block) {
      ivec2 place = corner + ivec2(block % PATCH_SIDE, block / PATCH_SIDE);
      int from = level.words + 8 * (place.y * level.grid.x + place.x);
      if (all(lessThan(place, level.grid))) blocks[block_index(place)] = uvec2(long_at(from), long_at(from + 4));
    }
  } else {
    position = GROUP.x == 0 ? 0 : int(long_at(level.lengths + 4 * (GROUP.x - 1)));
    end_position = int(long_at(level.lengths + 4 * GROUP.x));
    state = has_patch ? long_at(level.words + 2 * position + 4 * lane) : 0u;
    position += 2 * lanes;
    if (lane < 3) readers[lane] = 0u;
    memoryBarrierShared();
    barrier();

    for (int block = 0; block < patch_blocks; ++block) {
      for (int plane = 0; plane < 6; ++plane) set_value(plane, block, read_coefficient(coefficient_table(plane, block)));
    }
    for (int plane = 0; plane < 6; ++plane) {
      for (int stride = PATCH_SIDE / 2; stride > 0; stride /= 2) {
        for (int x = 0; x < PATCH_SIDE; x += stride) undo_lift(plane, x, PATCH_SIDE, stride);
        for (int y = 0; y < PATCH_SIDE; y += stride) undo_lift(plane, y * PATCH_SIDE, 1, stride);
      }
    }
    int kind = 0;
    for (int block = 0; block < patch_blocks; ++block) {
      int darker = colour_at(0, block), brighter = colour_at(3, block);
      set_value(1, block, luma_of(darker));
      set_value(4, block, luma_of(brighter) - luma_of(darker));
      kind = min(read_symbol(KIND_TABLES + kind), 2 * SOURCE_COUNT - 1);
      int source = kind % SOURCE_COUNT, copied = block - (source == PREVIOUS_BLOCK ? 1 : PATCH_SIDE);
      int selectors = read_selectors(block, kind < SOURCE_COUNT, source == CODED_SELECTORS);
      if (source != CODED_SELECTORS) selectors = copied < 0 ? 0 : values[slot_of(max(copied, 0), 0)];
      values[slot_of(block, 0)] = selectors;
      ivec2 place = corner + ivec2(block % PATCH_SIDE, block / PATCH_SIDE);
      if (all(lessThan(place, level.grid))) blocks[block_index(place)] = bc1_block(darker, brighter, kind < SOURCE_COUNT, uint(selectors));
    }
  }
}
