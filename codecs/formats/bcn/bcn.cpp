#include "codecs/formats/bcn/bcn.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/invalid_blocks.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/bcn/bc7.hpp"
#include "codecs/formats/bcn/forms.hpp"
#include "codecs/formats/bcn/s3tc.hpp"
#include "codecs/image/coverage.hpp"
#include "codecs/image/deep.hpp"

namespace wavetex::bcn {
namespace {

using RunKernel = void (*)(const BlockRun&, Quality, std::uint8_t*);

template <int BlockBytes, RunKernel EncodeRun>
Bytes encode_level(ImageView image, const LevelRequest& request) {
  const Quality quality = quality_of(request.spec);
  return encode_blocks(image, BlockBytes, request.job,
                       [quality](const BlockRun& run, std::uint8_t* out) { EncodeRun(run, quality, out); });
}

Bytes encode_bc1_level(ImageView image, const LevelRequest& request) {
  if (request.description.alpha != Alpha::cutout) return encode_level<8, encode_bc1_run>(image, request);
  const Quality quality = quality_of(request.spec);
  const int lowest_solid_alpha = lowest_passing_alpha(request.description.cutoff);
  return encode_blocks(image, 8, request.job, [&](const BlockRun& run, std::uint8_t* out) {
    encode_bc1_cutout_run(run, quality, lowest_solid_alpha, out);
  });
}

/// Red and green at 16 bits fill the four bytes of a texel, so the loops over blocks need no second form.
Image red_green_pairs(const DeepImage& deep) {
  Image pairs(deep.size);
  std::ranges::transform(deep.texels, pairs.row(0), [](const DeepTexel& texel) {
    return std::bit_cast<Rgba>(std::array{texel[0], texel[1]});
  });
  return pairs;
}

/// Lets a format of one or two channel blocks take and give 16 bits.
template <int ChannelCount, RunKernel EncodeRun, RunKernel EncodeDeepRun>
Format with_16_bits(Format format) {
  format.source_bits = 16;
  format.encode = [](ImageView image, const LevelRequest& request) {
    return request.deep
               ? encode_level<8 * ChannelCount, EncodeDeepRun>(red_green_pairs(*request.deep), request)
               : encode_level<8 * ChannelCount, EncodeRun>(image, request);
  };
  format.decode_deep = [](const Texture& texture, int level) {
    return decode_deep_channels(texture.levels[level], level_extent(texture.size, level), ChannelCount);
  };
  return format;
}

template <int BlockBytes, RunKernel EncodeRun, BlockTexels (*DecodeBlock)(const std::uint8_t*)>
Format block_format(std::string_view name, std::string_view summary,
                    const std::vector<std::string_view>& aliases, Channels channels,
                    std::string_view realtime_spec, ShaderEncoder (*shader_encoder)()) {
  return {.name = name,
          .summary = summary,
          .aliases = aliases,
          .parameters = {quality_parameter()},
          .channels = channels,
          .variants = {name, realtime_spec},
          .encode = encode_level<BlockBytes, EncodeRun>,
          .decode =
              [](const Texture& texture, int level) {
                return decode_blocks(texture.levels[level], level_extent(texture.size, level), BlockBytes,
                                     DecodeBlock);
              },
          .layout =
              [](const Spec&) {
                return BlockLayout{{4, 4}, BlockBytes};
              },
          .forms = standard_forms(name),
          .shader_encoder = shader_encoder};
}

template <int BlockBytes>
Inspection map_blocks(const Texture& texture, int (*kind_of)(const std::uint8_t*),
                      const std::vector<std::string>& labels) {
  Grid<std::uint8_t> kinds(block_grid(texture.size));
  for (std::size_t i = 0; i < kinds.values().size(); ++i)
    kinds.values()[i] = to_byte(kind_of(&texture.levels[0][BlockBytes * i]));
  return {.pictures = {category_map("Block kinds", kinds, {4, 4}, labels)}};
}

int bc1_kind(const std::uint8_t* block) {
  const auto indices = load<std::uint32_t>(block + 4);
  return indices == (indices & 3) * 0x55555555                          ? 0
         : load<std::uint16_t>(block) <= load<std::uint16_t>(block + 2) ? 1
                                                                        : 2;
}

}  // namespace

Format bc1_format() {
  Format format = block_format<8, encode_bc1_run, decode_bc1_block>(
      "bc1", "Colour at 4 bits a texel (DXT1)", {"dxt1", "s3tc", "bc1_unorm"}, Channels::rgb,
      "bc1:quality=realtime", [] { return s3tc_shader_encoder("encode_bc1"); });
  format.encode = encode_bc1_level;
  format.holds_cutout = true;
  format.has_fragment_encoder = true;
  format.sibling_for = [](Channels channels) {
    return Spec(channels == Channels::rg ? "bc5" : channels == Channels::rgba ? "bc3" : "bc1");
  };
  format.form_index = [](const Spec& spec) -> std::size_t { return spec.value("black") == "opaque" ? 1 : 0; };
  format.uses_transparency = [](const Texture& texture) {
    return texture.spec.value("black") != "opaque" && uses_fourth_colour(texture);
  };
  format.parameters.push_back({"black",
                               Parameter::Kind::choice,
                               "transparent",
                               "The fourth colour of three-colour blocks, which holes in a cut-out use",
                               {"transparent", "opaque"}});
  format.decode = [](const Texture& texture, int level) {
    Image image =
        decode_blocks(texture.levels[level], level_extent(texture.size, level), 8, decode_bc1_block);
    if (texture.spec.value("black") == "transparent") return image;
    for (Rgba& texel : image.texels()) texel.a = 255;
    return image;
  };
  format.inspect = [](const Texture& texture) {
    return map_blocks<8>(texture, bc1_kind, {"one colour", "three colours", "four colours"});
  };
  return format;
}

Format bc7_format() {
  Format format = block_format<16, encode_bc7_run, decode_bc7_block>(
      "bc7", "Colour and alpha at 8 bits a texel, in high quality", {"bptc", "bc7_unorm"}, Channels::rgba,
      "bc7:quality=realtime", bc7_shader_encoder);
  format.sibling_for = [](Channels channels) { return Spec(channels == Channels::rg ? "bc5" : "bc7"); };
  format.inspect = [](const Texture& texture) {
    return map_blocks<16>(
        texture, [](const std::uint8_t* block) { return std::countr_zero(block[0]); },
        {"mode 0", "mode 1", "mode 2", "mode 3", "mode 4", "mode 5", "mode 6", "mode 7", "reserved"});
  };
  format.warnings = [](const Texture& texture) {
    return invalid_block_warnings(
        texture, [](const std::uint8_t* block) { return block[0] == 0; },
        "have BC7's reserved mode, and decode to transparent black");
  };
  return format;
}

Format bc3_format() {
  return block_format<16, encode_bc3_run, decode_bc3_block>(
      "bc3", "Colour and alpha at 8 bits a texel (DXT5)", {"dxt5", "bc3_unorm"}, Channels::rgba,
      "bc3:quality=realtime", [] { return s3tc_shader_encoder("encode_bc3"); });
}

Format bc4_format() {
  return with_16_bits<1, encode_bc4_run, encode_deep_bc4_run>(
      block_format<8, encode_bc4_run, decode_bc4_block>(
          "bc4", "The red channel at 4 bits a texel", {"ati1", "rgtc1", "bc4u", "bc4_unorm"}, Channels::grey,
          "bc4:quality=realtime", [] { return s3tc_shader_encoder("encode_bc4"); }));
}

Format bc5_format() {
  return with_16_bits<2, encode_bc5_run, encode_deep_bc5_run>(
      block_format<16, encode_bc5_run, decode_bc5_block>(
          "bc5", "Red and green at 8 bits a texel, for normal maps",
          {"ati2", "3dc", "rgtc2", "bc5u", "bc5_unorm"}, Channels::rg, "bc5:quality=realtime",
          [] { return s3tc_shader_encoder("encode_bc5"); }));
}

}  // namespace wavetex::bcn
