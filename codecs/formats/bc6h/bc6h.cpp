#include "codecs/formats/bc6h/bc6h.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/bc6h/block.hpp"
#include "codecs/formats/bc6h/encode.hpp"

namespace wavetex::bc6h {
namespace {

bool is_signed(const Spec& spec) { return spec.value("signed") == "on"; }

Bytes encode_level(ImageView /*clipped*/, const LevelRequest& request) {
  return encode(*request.hdr, {quality_of(request.spec), is_signed(request.spec)}, request.job);
}

HdrImage decode_level(const Texture& texture, int level) {
  const Extent size = level_extent(texture.size, level);
  const Extent grid = block_grid(size);
  const bool with_sign = is_signed(texture.spec);
  HdrImage image = blank_hdr_image(size);
  parallel_for(grid.height, [&](int row) {
    const std::uint8_t* block = &texture.levels[level][std::size_t{1} * row * grid.width * block_bytes];
    for (int x = 0; x < size.width; x += 4, block += block_bytes) {
      const auto texels = decode_block(block, with_sign);
      for (int y = 4 * row; y < std::min(4 * row + 4, size.height); ++y)
        std::copy_n(&texels[std::size_t{4} * (y % 4)], std::min(4, size.width - x),
                    &image.texels[std::size_t{1} * y * size.width + x]);
    }
  });
  return image;
}

Inspection inspect(const Texture& texture) {
  Grid<std::uint8_t> kinds(block_grid(texture.size));
  Grid<std::uint8_t> subsets(block_grid(texture.size));
  for (std::size_t i = 0; i < kinds.values().size(); ++i) {
    const int mode = mode_of(&texture.levels[0][block_bytes * i]);
    kinds.values()[i] = to_byte(mode);
    subsets.values()[i] = to_byte(mode == reserved_mode ? 2 : modes[mode].subsets - 1);
  }
  std::vector<std::string> labels;
  labels.reserve(modes.size() + 1);
  for (const Mode& mode : modes)
    labels.push_back(fmt::format("mode {} ({}, {} bits)", mode.number,
                                 mode.subsets == 1 ? "one line" : "two lines", mode.endpoint_bits));
  labels.emplace_back("reserved");
  return {.pictures = {category_map("Block kinds", kinds, {4, 4}, labels),
                       category_map("Subsets", subsets, {4, 4}, {"one", "two", "reserved"})}};
}

std::vector<std::string> warnings(const Texture& texture) {
  std::size_t count = 0;
  for (const Bytes& level : texture.levels) {
    for (std::size_t at = 0; at + block_bytes <= level.size(); at += block_bytes)
      count += mode_of(&level[at]) == reserved_mode ? 1 : 0;
  }
  if (count == 0) return {};
  return {count == 1 ? std::string("1 block has a reserved BC6H mode, and decodes to black")
                     : fmt::format("{} blocks have a reserved BC6H mode, and decode to black", count)};
}

/// PVR has one number for both, and tells them apart by its channel type.
std::vector<StandardForm> standard_forms() {
  constexpr std::uint8_t colour_model = 133;
  constexpr int pvr = 14;
  return {{.spec = "bc6h",
           .gpu = {.name = "BC6H_UFLOAT_BLOCK",
                   .vulkan = {143},
                   .dxgi = {95},
                   .opengl = {0x8E8F},
                   .block = {4, 4},
                   .block_bytes = block_bytes},
           .colour_model = colour_model,
           .sample_channels = {0},
           .pvr = pvr,
           .dxgi_typeless = 94},
          {.spec = "bc6h:signed=on",
           .gpu = {.name = "BC6H_SFLOAT_BLOCK",
                   .vulkan = {144},
                   .dxgi = {96},
                   .opengl = {0x8E8E},
                   .block = {4, 4},
                   .block_bytes = block_bytes},
           .colour_model = colour_model,
           .sample_channels = {0},
           .pvr = pvr}};
}

}  // namespace

Format format() {
  return {.name = "bc6h",
          .summary = "HDR colour at 8 bits a texel",
          .aliases = {"bc6", "bc6h_uf16", "bptc_float"},
          .parameters = {quality_parameter(),
                         {.name = "signed",
                          .fallback = "off",
                          .help = "Whether it holds negative values, for one bit of precision",
                          .choices = {"off", "on"}}},
          .channels = Channels::rgb,
          .variants = {"bc6h", "bc6h:quality=realtime", "bc6h:signed=on"},
          .source_bits = 11,
          .encode = encode_level,
          .range = [](const Spec& spec) { return is_signed(spec) ? Range::signed_hdr : Range::hdr; },
          .decode_hdr = decode_level,
          .layout =
              [](const Spec&) {
                return BlockLayout{{4, 4}, block_bytes};
              },
          .inspect = inspect,
          .warnings = warnings,
          .forms = standard_forms(),
          .form_index = [](const Spec& spec) -> std::size_t { return is_signed(spec) ? 1 : 0; },
          .shader_encoder = shader_encoder};
}

}  // namespace wavetex::bc6h
