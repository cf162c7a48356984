#include "codecs/formats/etc/etc.hpp"

#include <array>
#include <cstdint>
#include <string_view>

#include "codecs/core/invalid_blocks.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/etc/colour_block.hpp"
#include "codecs/formats/etc/eac_block.hpp"
#include "codecs/formats/etc/word.hpp"
#include "codecs/image/deep.hpp"

namespace wavetex::etc {
namespace {

/// A block of two words has its alpha first.
template <int Words, ColourKind Kind>
BlockTexels decode_block(const std::uint8_t* block) {
  BlockTexels texels = decode_colour_block(Words == 2 ? block + word_bytes : block, Kind);
  if constexpr (Words == 2) {
    const std::array<std::uint8_t, 16> alphas = decode_alpha_block(block);
    for (int texel = 0; texel < 16; ++texel) texels[texel].a = alphas[texel];
  }
  return texels;
}

template <int Words, ColourKind Kind>
Inspection inspect_modes(const Texture& texture) {
  Grid<std::uint8_t> modes(block_grid(texture.size));
  for (std::size_t i = 0; i < modes.values().size(); ++i) {
    const std::uint8_t* colour = &texture.levels[0][(Words * (i + 1) - 1) * word_bytes];
    modes.values()[i] = static_cast<std::uint8_t>(mode_of(colour, Kind));
  }
  return {.pictures = {category_map("Block kinds", modes, {4, 4},
                                    {"individual", "differential", "T", "H", "planar"})}};
}

template <int Words>
BlockLayout layout_of(const Spec& /*spec*/) {
  return {{4, 4}, Words * word_bytes};
}

template <int Words, ColourKind Kind>
Format colour_format(std::string_view name, std::string_view summary, Channels channels) {
  return {.name = name,
          .summary = summary,
          .channels = channels,
          .decode =
              [](const Texture& texture, int level) {
                return decode_blocks(texture.levels[level], level_extent(texture.size, level),
                                     Words * word_bytes, decode_block<Words, Kind>);
              },
          .layout = layout_of<Words>,
          .inspect = inspect_modes<Words, Kind>,
          .forms = standard_forms(name)};
}

bool is_signed(const Spec& spec) { return spec.value("signed") == "on"; }

/// Each channel has a word of its own. A lone one fills red, green and blue.
template <int Words>
DeepImage decode_channels(const Texture& texture, int level) {
  const Extent size = level_extent(texture.size, level);
  const Extent grid = block_grid(size);
  const bool has_sign = is_signed(texture.spec);
  DeepImage image = blank_deep_image(size);
  parallel_for(grid.height, [&](int block_y) {
    const std::uint8_t* block =
        &texture.levels[level][std::size_t{Words} * word_bytes * block_y * grid.width];
    for (int left = 0; left < size.width; left += 4, block += std::size_t{Words} * word_bytes) {
      const std::array<std::uint16_t, 16> red = decode_11_bit_block(block, has_sign);
      const std::array<std::uint16_t, 16> green =
          Words == 2 ? decode_11_bit_block(block + word_bytes, has_sign) : red;
      for (int texel = 0; texel < 16; ++texel) {
        const int x = left + texel % 4;
        const int y = 4 * block_y + texel / 4;
        if (x >= size.width || y >= size.height) continue;
        image.texels[std::size_t{1} * y * size.width + x] = {
            red[texel], green[texel], Words == 2 ? std::uint16_t{0} : red[texel], white_of<DeepTexel>};
      }
    }
  });
  return image;
}

template <int Words>
Format channel_format(std::string_view name, std::string_view signed_spec, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .parameters = {{.name = "signed",
                          .fallback = "off",
                          .help = "Whether values run from -1 to 1",
                          .choices = {"off", "on"}}},
          .channels = Words == 1 ? Channels::grey : Channels::rg,
          .variants = {name, signed_spec},
          .decode = [](const Texture& texture,
                       int level) { return narrowed(decode_channels<Words>(texture, level)); },
          .decode_deep = decode_channels<Words>,
          .layout = layout_of<Words>,
          .forms = standard_forms(name),
          .form_index = [](const Spec& spec) -> std::size_t { return is_signed(spec) ? 1 : 0; }};
}

}  // namespace

Format etc1_format() {
  Format format = colour_format<1, ColourKind::opaque>("etc1", "Colour at 4 bits a texel, for OpenGL ES 2",
                                                       Channels::rgb);
  // Vulkan and desktop OpenGL know its blocks only as ETC2's, of which they are a subset.
  format.unpacked_spec = [](const Spec&) { return Spec("etc2"); };
  format.unpack = [](const Texture& texture, int level) { return texture.levels[level]; };
  format.warnings = [](const Texture& texture) {
    return invalid_block_warnings(
        texture,
        [](const std::uint8_t* block) { return mode_of(block, ColourKind::opaque) > Mode::differential; },
        "are not valid in ETC1, and are decoded as ETC2");
  };
  return format;
}

Format etc2_format() {
  return colour_format<1, ColourKind::opaque>("etc2", "Colour at 4 bits a texel, for OpenGL ES 3",
                                              Channels::rgb);
}

Format etc2_punch_through_format() {
  return colour_format<1, ColourKind::punch_through>(
      "etc2-rgba1", "ETC2 with punch-through alpha, at 4 bits a texel", Channels::rgba);
}

Format etc2_rgba_format() {
  return colour_format<2, ColourKind::opaque>("etc2-rgba8", "ETC2 with EAC alpha, at 8 bits a texel",
                                              Channels::rgba);
}

Format eac_r11_format() {
  return channel_format<1>("eac-r11", "eac-r11:signed=on", "One channel of 11 bits, at 4 bits a texel");
}

Format eac_rg11_format() {
  return channel_format<2>("eac-rg11", "eac-rg11:signed=on", "Two channels of 11 bits, at 8 bits a texel");
}

}  // namespace wavetex::etc
