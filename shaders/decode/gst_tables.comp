// Each invocation turns one frequency table into 20 words: each symbol's running total and frequency,
// and then every fourth total again.

#include "decode/gst.glsl"

layout(local_size_x = 47) in;

uint frequency_of(uint code) { return code < 64u ? code : (32u + (code & 31u)) << ((code >> 5) - 1u); }

void main() {
  int table = int(gl_LocalInvocationID.x);
  int place = level.tables;
  for (int i = 0; i < table; ++i) place += 1 + int(byte_at(place));
  int count = min(int(byte_at(place)), 16);
  uint remainder = 1024u;
  for (int i = 0; i < count; ++i) remainder -= byte_at(place + 1 + i) == 255u ? 0u : frequency_of(byte_at(place + 1 + i));
  uint total = 0u;
  for (int i = 0; i < 16; ++i) {
    uint code = i < count ? byte_at(place + 1 + i) : count == 0 && i == 0 ? 255u : 0u;
    uint frequency = code == 255u ? remainder : frequency_of(code);
    scratch[level.cumulative + 20 * table + i] = total | (frequency << 16);
    if (i % 4 == 0) scratch[level.cumulative + 20 * table + 16 + i / 4] = total;
    total += frequency;
  }
}
