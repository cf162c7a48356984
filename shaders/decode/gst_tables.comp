// Each invocation turns one frequency table into TABLE_WORDS words: each symbol's running total and
// frequency, and then every fourth total again, so that a search takes two reads of four words.

#include "decode/gst.glsl"

layout(local_size_x = TABLE_COUNT) in;

// A code is a tiny float, with 5 bits of mantissa.
uint frequency_of(uint code) { return code < 64u ? code : (32u + (code & 31u)) << ((code >> 5) - 1u); }

void main() {
  if (level.tables == 0) return;
  int table = int(gl_LocalInvocationID.x);
  int place = level.tables;
  // Tables differ in length, so walk past the earlier ones.
  for (int i = 0; i < table; ++i) place += 1 + int(byte_at(place));
  int count = min(int(byte_at(place)), ALPHABET);
  uint remainder = 1u << PROBABILITY_BITS;
  for (int i = 0; i < count; ++i) remainder -= byte_at(place + 1 + i) == uint(REMAINDER_CODE) ? 0u : frequency_of(byte_at(place + 1 + i));
  uint total = 0u;
  for (int i = 0; i < ALPHABET; ++i) {
    uint code = i < count ? byte_at(place + 1 + i) : count == 0 && i == 0 ? uint(REMAINDER_CODE) : 0u;
    uint frequency = code == uint(REMAINDER_CODE) ? remainder : frequency_of(code);
    scratch[level.cumulative + TABLE_WORDS * table + i] = total | (frequency << 16);
    if (i % 4 == 0) scratch[level.cumulative + TABLE_WORDS * table + ALPHABET + i / 4] = total;
    total += frequency;
  }
}
