// The two ASTC formats, and their LDR profile in libastcenc.

#include "codecs/formats/astc/astc.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/formats/astc/block.hpp"
#include "codecs/formats/astc/library.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex::astc {
namespace {

/// Of a block, in all its planes.
constexpr std::size_t most_weights = 64;
/// libastcenc lets no channel weigh more than this many times another.
constexpr float most_alpha_weight = 1000;
constexpr Rgba error_colour{255, 0, 255, 255};
/// What libastcenc 4.2 gives for HDR endpoints: 0xFF00 where it means 0xFFFF. A legal texel of just this
/// value moves by 1, and does so with every version.
constexpr std::array<float, 4> dim_error_colour{255.0F / 256, 0, 255.0F / 256, 255.0F / 256};

/// Those of block `i` in row `j` that lie within the image.
Image texels_of_block(ImageView image, Extent block, int i, int j) {
  const int left = i * block.width;
  const int top = j * block.height;
  Image texels({std::min(block.width, image.width() - left), std::min(block.height, image.height() - top)});
  for (int y = 0; y < texels.height(); ++y)
    std::copy_n(image.row(top + y) + left, texels.width(), texels.row(y));
  return texels;
}

/// The specification's "Weight Application" gives sRGB colour as bytes. Linear colour, and alpha in either
/// case, it gives as half floats, and we take the nearest byte.
///
/// Only those two results are the same in every libastcenc. Its own rounding of linear values to bytes
/// changed in 4.7, and its versions differ on the alpha of sRGB and on the colour of an illegal block.
void decode_strip(ByteSpan blocks, Extent block, ColourSpace colour_space, astcenc_image& picture) {
  const bool srgb = colour_space == ColourSpace::srgb;
  if (srgb) decompress(blocks, block, ASTCENC_PRF_LDR_SRGB, picture);

  const std::span texels(static_cast<Rgba*>(picture.data[0]), std::size_t{picture.dim_x} * picture.dim_y);
  std::vector<std::array<float, 4>> linear(texels.size());
  void* rows = linear.data();
  astcenc_image linear_picture{picture.dim_x, picture.dim_y, 1, ASTCENC_TYPE_F32, &rows};
  decompress(blocks, block, ASTCENC_PRF_LDR, linear_picture);
  for (std::size_t i = 0; i < texels.size(); ++i) {
    for (int c = srgb ? 3 : 0; c < 4; ++c) texels[i][c] = to_byte(255 * linear[i][c]);
    if (std::isnan(linear[i][0]) || linear[i] == dim_error_colour) texels[i] = error_colour;
  }
}

/// Encodes a block again, with alpha weighted above all else, if it misses an alpha that is only 0 and 255.
/// The library has no way to insist, so the second try is kept only if it is exact.
void retry_binary_alpha(Image texels, const LevelRequest& request, Extent block, float effort,
                        std::span<std::uint8_t> bytes) {
  const auto count_of = [&](int alpha) { return std::ranges::count(texels.texels(), alpha, &Rgba::a); };
  const auto clear = count_of(0);
  const auto solid = count_of(255);
  if (clear + solid != std::ssize(texels.texels())) return;
  // Without a weight for each texel in each of two planes, an exact edge would leave its block one colour.
  if (clear > 0 && solid > 0 && 2 * block.area() > most_weights) return;

  const auto is_exact = [&](ByteSpan encoded) {
    Image decoded(texels.size());
    void* rows = decoded.row(0);
    astcenc_image picture = picture_of(&rows, decoded.size());
    decode_strip(encoded, block, ColourSpace::linear, picture);
    return std::ranges::equal(texels.texels(), decoded.texels(), {}, &Rgba::a, &Rgba::a);
  };
  if (is_exact(bytes)) return;
  std::array<std::uint8_t, block_bytes> second{};
  void* rows = texels.row(0);
  astcenc_image picture = picture_of(&rows, texels.size());
  compress(Context(block, request.colour_space, effort, most_alpha_weight), picture, second);
  if (is_exact(second)) std::ranges::copy(second, bytes.begin());
}

Bytes encode_with_library(ImageView image, const LevelRequest& request) {
  if (request.hdr) return encode_hdr_level(*request.hdr, request);
  const BlockLayout layout = layout_of(request.spec);
  const float effort = effort_of(request.spec);
  Bytes blocks(layout.level_bytes(image.size()));
  for_strips(image.row(0), image.size(), layout, request.job,
             [&](astcenc_image& picture, std::size_t first, std::size_t bytes) {
               compress(Context(layout.block, request.colour_space, effort), picture,
                        std::span(blocks).subspan(first, bytes));
             });
  if (!request.alpha) return blocks;
  const Extent grid = layout.grid(image.size());
  request.job.part(1, 1).for_each(grid.height, [&](int j) {
    for (int i = 0; i < grid.width; ++i) {
      retry_binary_alpha(
          texels_of_block(image, layout.block, i, j), request, layout.block, effort,
          std::span(blocks).subspan((std::size_t{1} * j * grid.width + i) * block_bytes, block_bytes));
    }
  });
  return blocks;
}

Image decode_level(const Texture& texture, int level) {
  const BlockLayout layout = layout_of(texture.spec);
  Image image(level_extent(texture.size, level));
  for_strips(image.row(0), image.size(), layout, {},
             [&](astcenc_image& picture, std::size_t first, std::size_t bytes) {
               decode_strip(ByteSpan(texture.levels[level]).subspan(first, bytes), layout.block,
                            texture.colour_space, picture);
             });
  return image;
}

}  // namespace

int block_index(const Spec& spec) {
  if (spec.name() != "astcenc") return spec.name() == "astc" ? 0 : -1;
  return static_cast<int>(std::find(block_names.begin(), block_names.end(), spec.value("block")) -
                          block_names.begin());
}

Spec spec_of_block(int index) {
  return index == 0 ? Spec("astc") : Spec("astcenc").with("block", block_names.at(index));
}

Format format() {
  return {.name = "astc",
          .summary = "ASTC 4x4, colour and alpha at 8 bits a texel",
          .aliases = {"astc4x4", "astc_4x4"},
          .parameters = {quality_parameter()},
          .variants = {"astc", "astc:quality=realtime"},
          .encode =
              [](ImageView image, const LevelRequest& request) {
                return encode_blocks(
                    image, block_bytes, request.job,
                    [quality = quality_of(request.spec)](const BlockRun& run, std::uint8_t* out) {
                      encode_run(run, quality, out);
                    });
              },
          .decode = decode_level,
          .layout = layout_of,
          .inspect = inspect_block_kinds,
          .warnings = block_warnings,
          .forms = {standard_forms()[0]},
          .shader_encoder = shader_encoder};
}

Format reference_format() {
  using Kind = Parameter::Kind;
  return {.name = "astcenc",
          .summary = "ASTC at any block size, and HDR, by Arm's encoder",
          .parameters = {{"block",
                          Kind::choice,
                          "8x8",
                          "The texels that share 128 bits",
                          {block_names.begin(), block_names.end()}},
                         {"preset",
                          Kind::choice,
                          "medium",
                          "How hard the encoder searches",
                          {"fastest", "fast", "medium", "thorough", "exhaustive"}},
                         range_parameter()},
          .sweep = {"block", {"12x12", "8x8", "6x6", "5x5", "4x4"}},
          .variants = {"astcenc:block=6x5,preset=fastest", "astcenc:block=5x4,preset=fastest,range=hdr"},
          .own_encoder = false,
          .encode = encode_with_library,
          .decode = decode_level,
          .range =
              [](const Spec& spec) {
                return spec.value("range") == "hdr" ? wavetex::Range::hdr : wavetex::Range::unit;
              },
          .decode_hdr = decode_hdr_level,
          .layout = layout_of,
          .inspect = inspect_block_kinds,
          .warnings = block_warnings,
          .forms = standard_forms(),
          .form_index =
              [](const Spec& spec) { return block_index(spec) + (is_hdr(spec) ? block_names.size() : 0); }};
}

}  // namespace wavetex::astc
