// Each invocation decodes one rANS stream: a tile, or with ENTRIES a run of the dictionary. Streams have words
// of their own, so there are no barriers and no subgroup size is assumed. Every loop has a fixed bound.

#include "decode/gst.glsl"
#include "decode/gst_symbols.glsl"

layout(local_size_x = 32) in;

uint state;
int position;

uint next_word() { return word_at(level.words + 2 * min(position, level.last_word)); }

// The state stays from 2^16 to 2^32. No read takes more than 16 bits, so one word always restores it.
void refill() {
  bool low = state < 65536u;
  state = mix(state, (state << 16) | next_word(), low);
  position += int(low);
}

uint read_symbol(int table) {
  uint symbol = pop_symbol(table, state);
  refill();
  return symbol;
}

uint read_extra(uint count) {
  uint bits = state & ((1u << count) - 1u);
  state >>= count;
  refill();
  return bits;
}

// A symbol is two texels' selectors. Its context is two selectors that are already known, to the left or above.
void read_entries(int first) {
  for (int i = first; i < min(first + ENTRIES_PER_STREAM, level.entry_count); ++i) {
    uint entry = 0u;
    for (int texel = 0; texel < 16; texel += 2) {
      uint near = texel == 0 ? 0u : (entry >> (2 * ((texel & 3) == 0 ? texel - 4 : texel - 1))) & 3u;
      uint far = texel == 0 ? 3u : (entry >> (2 * (texel == 2 ? 1 : texel - 3))) & 3u;
      entry |= read_symbol(ENTRY_TABLES + int(4u * near + far)) << (2 * texel);
    }
    scratch[level.entries + i] = entry;
  }
}

// A coefficient's context is the size of its neighbours in the same subband, which lie two strides away, and of
// an earlier plane's at this place. Where one neighbour is outside the tile, the other counts twice.
uvec2 read_coefficients(ivec2 corner, ivec2 place) {
  int apart = 2 * stride_at(place);
  bvec2 has = greaterThanEqual(place, ivec2(apart));
  ivec2 back_x = ivec2(has.x ? apart : 0, 0);
  ivec2 back_y = ivec2(0, has.y ? apart : 0);
  uvec2 left = blocks[block_index(corner + place - (has.x ? back_x : back_y))];
  uvec2 above = blocks[block_index(corner + place - (has.y ? back_y : back_x))];
  uvec2 fields = uvec2(0u);
  for (int plane = 0; plane < PLANE_COUNT; ++plane) {
    int guide = plane == 0 ? 0 : min(abs(coefficient(fields, (GUIDE_PLANES >> (4 * plane)) & 15)), LARGEST_GUIDE) >> int(plane == 1 || plane == 3);
    int activity = abs(coefficient(left, plane)) + abs(coefficient(above, plane)) + guide;
    int context = min(activity < 3 ? activity : findMSB(activity) + 2, ACTIVITY_CONTEXTS - 1);
    int tables = plane == 0 ? MEAN_LUMA_TABLES : plane == 3 ? SPREAD_LUMA_TABLES : CHROMA_TABLES;
    uint symbol = min(read_symbol(any(has) ? tables + context : COARSE_TABLES + int(apart > 4)), uint(LARGEST_SYMBOL));
    // Symbol 8 is magnitudes of 4 bits, 9 of 5, and so on. The extra bits are those below the top one, and a sign.
    bool direct = symbol < uint(DIRECT_MAGNITUDES);
    uint extra = read_extra(direct ? min(symbol, 1u) : symbol - 4u);
    uint magnitude = direct ? symbol : (1u << (symbol - 5u)) | (extra >> 1);
    uint field = (((extra & 1u) != 0u ? 0u - magnitude : magnitude) & 1023u) << (10 * (plane % 3));
    fields |= plane < 3 ? uvec2(field, 0u) : uvec2(0u, field);
  }
  return fields;
}

void read_tile(int tile) {
  ivec2 corner = tile_corner(tile);
  ivec2 extent = min(level.grid - corner, TILE_SIDE);
  // Two bits for each column: 0 if its last block was flat, 1 if it reused an entry, 2 if it added one.
  uint kinds = 0u;
  int added = 0;
  uint pair = 0u;
  for (int y = 0; y < extent.y; ++y) {
    for (int x = 0; x < extent.x; ++x) {
      blocks[block_index(corner + ivec2(x, y))] = read_coefficients(corner, ivec2(x, y));
      uint left = (kinds >> (2 * max(x - 1, 0))) & 3u;
      uint token = min(read_symbol(TOKEN_TABLES + int(left + (y == 0 ? left : (kinds >> (2 * x)) & 3u))), uint(LARGEST_SYMBOL));
      bool reused = token >= uint(FIRST_REUSE_TOKEN);
      uint width = reused ? token - uint(FIRST_REUSE_TOKEN) : 0u;
      uint extra = read_extra(reused ? max(width, 1u) : 0u);
      kinds = bitfieldInsert(kinds, reused ? 1u : 2u * token, 2 * x, 2);
      added += int(token == uint(NEW_TOKEN));
      // The entry, counted from the tile's first, times 4; plus 2 if inverted; plus 1 if flat.
      uint pick = token == uint(FLAT_TOKEN) ? 1u : (uint(added - 1) - (((1u << width) >> 1) | (extra >> 1))) << 2 | (extra & 1u) << 1;
      pair = (x & 1) == 0 ? pick & 0xFFFFu : pair | (pick << 16);
      scratch[pick_word(tile, x, y)] = pair;
    }
  }
  scratch[level.entries_before + tile] = uint(added);
}

void main() {
  int stream = INVOCATION.x + (ENTRIES ? tile_count : 0);
  if (stream >= (ENTRIES ? rans_count : tile_count)) return;
  position = int(scratch[level.rans_starts + stream]);
  state = word_at(level.words + 2 * position) | (word_at(level.words + 2 * position + 2) << 16);
  position += 2;
  if (ENTRIES) {
    read_entries(ENTRIES_PER_STREAM * (stream - tile_count));
  } else {
    read_tile(stream);
  }
}
