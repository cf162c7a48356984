// Running totals: first of the lanes' lengths, and later of the entries that the tiles add.

#include "decode/gst.glsl"

layout(local_size_x = 64) in;
uniform int of_lengths;
shared uint totals[64];

uint value_at(int i) { return of_lengths != 0 ? word_at(level.lengths + 2 * i) : scratch[level.entries_before + i]; }

void main() {
  int count = of_lengths != 0 ? lane_count : tile_count;
  int share = (count + 63) >> 6;
  int first = int(gl_LocalInvocationID.x) * share;
  int end = min(first + share, count);
  uint sum = 0u;
  for (int i = first; i < end; ++i) sum += value_at(i);
  totals[gl_LocalInvocationID.x] = sum;
  barrier();
  sum = 0u;
  for (uint i = 0u; i < gl_LocalInvocationID.x; ++i) sum += totals[i];
  for (int i = first; i < end; ++i) {
    uint value = value_at(i);
    scratch[(of_lengths != 0 ? level.lane_starts : level.entries_before) + i] = sum;
    sum += value;
  }
}
