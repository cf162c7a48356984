#include "codecs/formats/rgba8/rgba8.hpp"

#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::rgba8 {
namespace {

Bytes encode_level(ImageView image, const LevelRequest& /*request*/) {
  const ByteSpan bytes = bytes_of(image.texels());
  return {bytes.begin(), bytes.end()};
}

Image decode_level(const Texture& texture, int level) {
  const Extent size = level_extent(texture.size, level);
  return Image(ImageView({reinterpret_cast<const Rgba*>(texture.levels[level].data()), size.area()}, size));
}

}  // namespace

Format format() {
  return {.name = "rgba8",
          .summary = "Uncompressed, 32 bits a texel",
          .aliases = {"rgba", "rgba32", "r8g8b8a8_unorm", "uncompressed"},
          .exact = true,
          .encode = encode_level,
          .decode = decode_level,
          .layout =
              [](const Spec&) {
                return BlockLayout{{1, 1}, sizeof(Rgba)};
              },
          .forms = {{.spec = "rgba8",
                     .gpu = {.name = "R8G8B8A8_UNORM",
                             .vulkan = {37, 43},
                             .dxgi = {28, 29},
                             .opengl = {0x8058, 0x8C43},
                             .block_bytes = 4},
                     .colour_model = 1,
                     .sample_channels = {0, 1, 2, 15},
                     .dxgi_typeless = 27}}};
}

}  // namespace wavetex::rgba8
