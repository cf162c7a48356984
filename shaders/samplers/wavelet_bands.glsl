// Reads single coefficients from the bit-packed subbands (the wavelet paper's sections 11.1 and 13.3).
// Every argument but the position and the record is a constant where these are called, so the loops,
// branches and array indices fold away.

// The blocks that the subbands of one level have at one place.
struct TEX_Record {
  uint words[4 * TEX_RECORD_FETCHES + 3];
};

int TEX_wrap_nearby(int position, int side) {
  if ((side & (side - 1)) == 0) return position & (side - 1);
  if (side < 8) return (position + 8 * side) % side;
  return position + (position < 0 ? side : position >= side ? -side : 0);
}

ivec2 TEX_wrap_nearby(ivec2 point, ivec2 size) {
  return ivec2(TEX_wrap_nearby(point.x, size.x), TEX_wrap_nearby(point.y, size.y));
}

// Moves `at`, a place in a window whose columns run from `first` to `last`, to the window's next block.
ivec2 TEX_next_block(ivec2 at, ivec2 point, ivec2 size, int first, int last) {
  ivec2 next = at + min(4 - (point & 3), size - point);
  return mix(ivec2(next.x, at.y), ivec2(first, next.y), bvec2(next.x > last));
}

TEX_Record TEX_load_record(ivec2 at, int start, int blocks_per_row, int bytes, int alignment) {
  int address = ((at.y >> 2) * blocks_per_row + (at.x >> 2)) * bytes;
  TEX_Record record;
  for (int i = 0; i < TEX_RECORD_FETCHES; ++i) {
    uvec4 word = uvec4(0u);
    if (16 * i < bytes + 16 - alignment) word = texelFetch(TEX_data, start + (address >> 4) + i);
    for (int j = 0; j < 4; ++j) record.words[4 * i + j] = word[j];
  }
  const int count = 4 * TEX_RECORD_FETCHES;
  for (int i = count; i < count + 3; ++i) record.words[i] = 0u;
  // Move the record's first byte to the front: by two words, by one, then by bytes.
  bool by_two = alignment < 16 && (address & 8) != 0;
  bool by_one = alignment < 8 && (address & 4) != 0;
  uint shift = alignment < 4 ? uint(address & 3) * 8u : 0u;
  for (int i = 0; i < count; ++i) record.words[i] = mix(record.words[i], record.words[i + 2], by_two);
  for (int i = 0; i < count; ++i) record.words[i] = mix(record.words[i], record.words[i + 1], by_one);
  for (int i = 0; i < count; ++i) {
    if (alignment < 4) record.words[i] = TEX_funnel(record.words[i], record.words[i + 1], shift);
  }
  return record;
}

// At least `count` bits from `bit` on, in the low end of the result.
uint TEX_field(TEX_Record record, int bit, int count) {
  uint low = record.words[bit >> 5] >> (bit & 31);
  return (bit & 31) + count <= 32 ? low : low | (record.words[(bit >> 5) + 1] << ((32 - bit) & 31));
}

// The indices of one row of a block.
uint TEX_row(TEX_Record record, int offset, int bits, int y) {
  int row = 4 * bits;
  int bit = 8 * offset;
  if (bits <= 2) return TEX_field(record, bit, 4 * row) >> ((y & 3) * row);
  if (bits <= 4) {
    uint pair = mix(TEX_field(record, bit, 2 * row), TEX_field(record, bit + 2 * row, 2 * row), (y & 2) != 0);
    return pair >> ((y & 1) * row);
  }
  return TEX_pick(uvec4(TEX_field(record, bit, row), TEX_field(record, bit + row, row),
                        TEX_field(record, bit + 2 * row, row), TEX_field(record, bit + 3 * row, row)), uint(y));
}

int TEX_index(uint row, int bits, int x) { return int(row >> ((x & 3) * bits)) & ((1 << bits) - 1); }

int TEX_bc4_step(int index) { return mix(index - 1, 7 * index, index < 2); }

float TEX_endpoint(uvec4 table, uint code) {
  float entry = float(int(TEX_pick(table, code >> 2) << ((~code & 3u) * 8u)) >> 24);
  return entry * abs(entry);
}

// A line is a block's first endpoint and its change per step. High-pass bands mirror one table.
vec2 TEX_local_line(TEX_Record record, int offset, int last_step, uvec4 first_table, uvec4 second_table, float mirror) {
  uint codes = TEX_field(record, 8 * offset, 8);
  float first = TEX_endpoint(first_table, codes);
  return vec2(first, mirror * TEX_endpoint(second_table, codes >> 4) - first) * (vec2(1.0, 1.0 / float(last_step)) / (127.0 * 127.0));
}

vec2 TEX_bc4_line(TEX_Record record, int offset) {
  int ends = int(TEX_field(record, 8 * offset, 16));
  int first = (ends << 24) >> 24;
  return vec2(first, ((ends << 16) >> 24) - first) * (vec2(1.0, 1.0 / 7.0) / 127.0);
}

// The 8-bit uniform mode, read through the texture unit.
vec4 TEX_from_byte(vec4 texels) { return texels * (255.0 / 127.0) - 1.0; }

// Generated for this texture's configuration:
