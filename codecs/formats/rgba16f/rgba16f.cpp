#include "codecs/formats/rgba16f/rgba16f.hpp"

#include <cstring>

#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex::rgba16f {
namespace {

/// Ten that are stored, and the leading 1.
constexpr int significand_bits = 11;

Bytes encode_level(ImageView /*clipped*/, const LevelRequest& request) {
  request.job.throw_if_cancelled();
  const ByteSpan bytes = bytes_of(request.hdr->texels);
  return {bytes.begin(), bytes.end()};
}

HdrImage decode_level(const Texture& texture, int level) {
  HdrImage image = blank_hdr_image(level_extent(texture.size, level));
  std::memcpy(static_cast<void*>(image.texels.data()), texture.levels[level].data(),
              image.texels.size() * sizeof(HdrTexel));
  return image;
}

}  // namespace

Format format() {
  return {.name = "rgba16f",
          .summary = "Uncompressed half floats, 64 bits a texel, for HDR pictures",
          .aliases = {"half", "r16g16b16a16_float"},
          .exact = true,
          .source_bits = significand_bits,
          .encode = encode_level,
          .range = [](const Spec&) { return Range::signed_hdr; },
          .decode_hdr = decode_level,
          .layout =
              [](const Spec&) {
                return BlockLayout{{1, 1}, sizeof(HdrTexel)};
              },
          .forms = {{.spec = "rgba16f",
                     .gpu = {.name = "R16G16B16A16_SFLOAT",
                             .vulkan = {97, 0},
                             .dxgi = {10, 0},
                             .opengl = {0x881A, 0},
                             .block_bytes = sizeof(HdrTexel)},
                     .colour_model = 1,
                     .sample_channels = {0, 1, 2, 15}}}};
}

}  // namespace wavetex::rgba16f
