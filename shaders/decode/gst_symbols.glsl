// The search of a frequency table, for the passes that follow gst_tables.comp.

// The running totals in `scratch`, which such a pass does not write.
layout(binding = 1) uniform usamplerBuffer totals;

// The state's low bits are a slot, and each symbol owns as many slots as its frequency. Decoding renumbers the
// state among that symbol's slots alone: frequency * (state / slots) + slot - the symbol's first slot.
// The search takes two reads: first among the table's four quarters, then within one.
uint pop_symbol(int table, inout uint state) {
  uint slot = state & ((1u << PROBABILITY_BITS) - 1u);
  int first = (level.cumulative >> 2) + (TABLE_WORDS / 4) * table;
  ivec3 passed = ivec3(lessThanEqual(texelFetch(totals, first + ALPHABET / 4).yzw, uvec3(slot)));
  int quarter = passed.x + passed.y + passed.z;
  uvec4 entries = texelFetch(totals, first + quarter);
  bvec3 within = lessThanEqual(entries.yzw & 0xFFFFu, uvec3(slot));
  int symbol = 4 * quarter + int(within.x) + int(within.y) + int(within.z);
  uint entry = mix(mix(entries.x, entries.y, within.x), mix(entries.z, entries.w, within.z), within.y);
  state = (entry >> 16) * (state >> PROBABILITY_BITS) + slot - (entry & 0xFFFFu);
  return uint(symbol);
}
