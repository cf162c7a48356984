// What the passes of the GST decoder share. docs/formats/gst.md specifies the stream, and
// codecs/formats/gst/decode.cpp does the same on the CPU. The z of a work group is the level that it works on.
// Names in capitals are the constants of codecs/formats/gst/stream.hpp, which unpack_plan.cpp defines here.

#include "common/dispatch.glsl"

// Places are in bytes of `file` for the stream, and in words of the other buffers. The stream of exact=on has
// `selector_tables`, no dictionary, and `tables` at 0 if it holds plain blocks.
struct Level {
  ivec2 grid;
  int entry_count;
  int is_pvrtc;
  int start;
  int tables;
  int lengths;
  int words;
  int last_word;
  int blocks;
  int cumulative;
  int rans_starts;
  int entries_before;
  int entries;
  int picks;
  int selector_tables;
};

layout(std430, binding = 0) readonly buffer Levels { Level levels[]; };
layout(std430, binding = 1) buffer Scratch { uint scratch[]; };
// Holds each block's six 10-bit coefficients until the last pass puts the block in their place.
layout(std430, binding = 2) buffer Blocks { uvec2 blocks[]; };
layout(binding = 0) uniform usamplerBuffer file;

Level level = levels[GROUP.z];
ivec2 tiles = (level.grid + TILE_SIDE - 1) / TILE_SIDE;
int tile_count = tiles.x * tiles.y;
int rans_count = tile_count + (level.entry_count + ENTRIES_PER_STREAM - 1) / ENTRIES_PER_STREAM;

// A texel of `file` is 16 bits.
uint word_at(int place) { return texelFetch(file, place >> 1).x; }
uint byte_at(int place) { return (word_at(place) >> (8 * (place & 1))) & 255u; }

#include "common/morton.glsl"

int block_index(ivec2 block) { return level.blocks + (level.is_pvrtc != 0 ? TEX_word_index(block, level.grid) : block.y * level.grid.x + block.x); }
ivec2 tile_corner(int tile) { return TILE_SIDE * ivec2(tile % tiles.x, tile / tiles.x); }
// The wavelet works in place, so the lowest set bit of a place's coordinates tells its level.
int stride_at(ivec2 place) { return (place.x | place.y | TILE_SIDE) & -(place.x | place.y | TILE_SIDE); }
// Picks have 16 bits, so two neighbours share a word.
int pick_word(int tile, int x, int y) { return level.picks + (((tile * TILE_SIDE + y) * TILE_SIDE + x) >> 1); }
int coefficient(uvec2 fields, int plane) { return bitfieldExtract(int(plane < 3 ? fields.x : fields.y), 10 * (plane % 3), 10); }
