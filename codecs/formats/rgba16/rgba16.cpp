#include "codecs/formats/rgba16/rgba16.hpp"

#include <cstring>

#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/deep.hpp"

namespace wavetex::rgba16 {
namespace {

Bytes bytes_from(const DeepImage& image) {
  const ByteSpan bytes = bytes_of(image.texels);
  return {bytes.begin(), bytes.end()};
}

Bytes encode_level(ImageView image, const LevelRequest& request) {
  request.job.throw_if_cancelled();
  return request.deep ? bytes_from(*request.deep) : bytes_from(widened(image));
}

DeepImage decode_level(const Texture& texture, int level) {
  DeepImage image = blank_deep_image(level_extent(texture.size, level));
  std::memcpy(image.texels.data(), texture.levels[level].data(), image.texels.size() * sizeof(DeepTexel));
  return image;
}

}  // namespace

Format format() {
  return {.name = "rgba16",
          .summary = "Uncompressed, 64 bits a texel, for 16-bit pictures",
          .aliases = {"r16g16b16a16_unorm"},
          .exact = true,
          .source_bits = 16,
          .encode = encode_level,
          .decode = [](const Texture& texture, int level) { return narrowed(decode_level(texture, level)); },
          .decode_deep = decode_level,
          .layout =
              [](const Spec&) {
                return BlockLayout{{1, 1}, sizeof(DeepTexel)};
              },
          .forms = {{.spec = "rgba16",
                     .gpu = {.name = "R16G16B16A16_UNORM",
                             .vulkan = {91, 0},
                             .dxgi = {11, 0},
                             .opengl = {0x805B, 0},
                             .block_bytes = sizeof(DeepTexel)},
                     .colour_model = 1,
                     .sample_channels = {0, 1, 2, 15},
                     .dxgi_typeless = 9}}};
}

}  // namespace wavetex::rgba16
