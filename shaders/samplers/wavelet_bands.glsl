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

uint TEX_index(TEX_Record record, ivec2 at, int offset, int bits) {
  int row = 4 * bits;
  int bit = 8 * offset;
  uvec4 rows = uvec4(TEX_field(record, bit, row), TEX_field(record, bit + row, row),
                     TEX_field(record, bit + 2 * row, row), TEX_field(record, bit + 3 * row, row));
  return (TEX_pick(rows, uint(at.y)) >> ((at.x & 3) * bits)) & ((1u << bits) - 1u);
}

float TEX_endpoint(uvec4 table, uint code) {
  float entry = float(int(TEX_pick(table, code >> 2) << ((~code & 3u) * 8u)) >> 24);
  return entry * abs(entry);
}

float TEX_local(TEX_Record record, ivec2 at, int offset, int bits, uvec4 first_table, uvec4 second_table) {
  uint codes = TEX_field(record, 8 * offset, 8);
  float t = float(int(TEX_index(record, at, offset + 1, bits))) * (1.0 / float((1 << bits) - 1));
  return mix(TEX_endpoint(first_table, codes), TEX_endpoint(second_table, codes >> 4), t) * (1.0 / (127.0 * 127.0));
}

float TEX_bc4(TEX_Record record, ivec2 at, int offset) {
  int ends = int(TEX_field(record, 8 * offset, 16));
  int index = int(TEX_index(record, at, offset + 2, 3));
  float t = float(index == 0 ? 0 : index == 1 ? 7 : index - 1) * (1.0 / 7.0);
  return mix(float((ends << 24) >> 24), float((ends << 16) >> 24), t) * (1.0 / 127.0);
}

float TEX_uniform(TEX_Record record, ivec2 at, int offset, int bits) {
  return float(int(TEX_index(record, at, offset, bits))) * (2.0 / float((1 << bits) - 2)) - 1.0;
}

// The 8-bit uniform mode, read through the texture unit.
vec4 TEX_from_byte(vec4 texels) { return texels * (255.0 / 127.0) - 1.0; }

// Generated for this texture's configuration:
