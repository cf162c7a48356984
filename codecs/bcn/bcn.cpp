#include "codecs/bcn/bcn.hpp"

#include "codecs/bcn/s3tc.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::bcn {
namespace {

using RunKernel = void (*)(const BlockRun&, Quality, std::uint8_t*);

template <int BlockBytes, RunKernel EncodeRun, BlockTexels (*DecodeBlock)(const std::uint8_t*)>
Format block_format(std::string_view name, std::string_view summary, Channels channels) {
  return {.name = name,
          .summary = summary,
          .parameters = {quality_parameter()},
          .channels = channels,
          .encode =
              [](ImageView image, const LevelRequest& request) {
                const Quality quality = quality_of(request.spec);
                return encode_blocks(
                    image, BlockBytes, request.job,
                    [quality](const BlockRun& run, std::uint8_t* out) { EncodeRun(run, quality, out); });
              },
          .decode =
              [](const Texture& texture, int level) {
                return decode_blocks(texture.levels[level], level_extent(texture.size, level), BlockBytes,
                                     DecodeBlock);
              },
          .layout =
              [](const Spec&) {
                return BlockLayout{{4, 4}, BlockBytes};
              }};
}

}  // namespace

Format bc1_format() {
  return block_format<8, encode_bc1_run, decode_bc1_block>("bc1", "Colour at 4 bits a texel (DXT1)",
                                                           Channels::rgb);
}

Format bc3_format() {
  return block_format<16, encode_bc3_run, decode_bc3_block>(
      "bc3", "Colour and alpha at 8 bits a texel (DXT5)", Channels::rgba);
}

Format bc4_format() {
  return block_format<8, encode_bc4_run, decode_bc4_block>("bc4", "The red channel at 4 bits a texel",
                                                           Channels::grey);
}

Format bc5_format() {
  return block_format<16, encode_bc5_run, decode_bc5_block>(
      "bc5", "Red and green at 8 bits a texel, for normal maps", Channels::rg);
}

}  // namespace wavetex::bcn
