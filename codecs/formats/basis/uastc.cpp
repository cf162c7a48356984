#include <cstdint>
#include <string>
#include <vector>

#include "codecs/core/invalid_blocks.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/basis/basis.hpp"
#include "codecs/formats/basis/uastc_block.hpp"

namespace wavetex::basis {
namespace {

Image decode_level(const Texture& texture, int level) {
  return decode_blocks(texture.levels[level], level_extent(texture.size, level), uastc_block_bytes,
                       decode_uastc_block);
}

Bytes transcode_level(const Texture& texture, int level) {
  const Bytes& blocks = texture.levels[level];
  const Extent grid = block_grid(level_extent(texture.size, level));
  const std::size_t row_bytes = std::size_t{uastc_block_bytes} * grid.width;
  Bytes transcoded(blocks.size());
  parallel_for(grid.height, [&](int y) {
    for (std::size_t at = row_bytes * y; at < row_bytes * (y + 1); at += uastc_block_bytes)
      transcode_to_astc(&blocks[at], &transcoded[at]);
  });
  return transcoded;
}

enum Kind : std::uint8_t { solid, grey, colour, colour_and_alpha, two_planes, partitioned, invalid };

Kind kind_of(int mode_index) {
  if (mode_index == invalid_uastc_mode) return invalid;
  if (mode_index == uastc_solid_mode) return solid;
  const UastcMode& mode = uastc_modes()[mode_index];
  if (mode.subsets > 1) return partitioned;
  if (mode.planes > 1) return two_planes;
  return mode.channels == 2 ? grey : mode.channels == 3 ? colour : colour_and_alpha;
}

Inspection inspect(const Texture& texture) {
  Grid<std::uint8_t> kinds(block_grid(texture.size));
  for (std::size_t i = 0; i < kinds.values().size(); ++i)
    kinds.values()[i] = kind_of(uastc_mode_of(&texture.levels[0][uastc_block_bytes * i]));
  return {.facts = {{"Transcoded to", "ASTC 4x4"}},
          .pictures = {category_map("Block kinds", kinds, {4, 4},
                                    {"one colour", "luminance", "colour", "colour and alpha", "two planes",
                                     "partitioned", "invalid"})}};
}

std::vector<std::string> warnings(const Texture& texture) {
  return invalid_block_warnings(
      texture, [](const std::uint8_t* block) { return uastc_mode_of(block) == invalid_uastc_mode; },
      "are not valid UASTC, and decode to magenta");
}

}  // namespace

Format uastc_format() {
  Format format{.name = "uastc",
                .summary = "Basis Universal's high quality, at 8 bits a texel before zstd",
                .decode = decode_level,
                .layout =
                    [](const Spec&) {
                      return BlockLayout{{4, 4}, uastc_block_bytes};
                    },
                .unpacked_spec = [](const Spec&) { return Spec("astc"); },
                .unpack = transcode_level,
                .inspect = inspect,
                .warnings = warnings};
  add_channel_layouts(format, uastc_model);
  return format;
}

}  // namespace wavetex::basis
