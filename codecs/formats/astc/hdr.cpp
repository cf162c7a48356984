// ASTC's HDR profile, and telling its blocks from LDR ones and from illegal ones.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "codecs/formats/astc/library.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex::astc {
namespace {

struct Census {
  std::size_t blocks = 0;
  std::size_t illegal = 0;
  /// Legal, but only in the HDR profile.
  std::size_t hdr = 0;
};

bool needs_hdr_profile(const astcenc_block_info& info, const std::uint8_t* block) {
  // Bit 9 of a void-extent block says that its colour is half floats.
  if (info.is_constant_block) return (block[1] & 2) != 0;
  constexpr std::array hdr_endpoint_modes{2U, 3U, 7U, 11U, 14U, 15U};
  return std::ranges::any_of(std::span(info.color_endpoint_modes).first(info.partition_count),
                             [&](unsigned mode) { return std::ranges::count(hdr_endpoint_modes, mode) > 0; });
}

Census census_of(const Texture& texture) {
  constexpr std::size_t run_bytes = std::size_t{4096} * block_bytes;
  const Extent footprint = layout_of(texture.spec).block;
  std::size_t blocks = 0;
  std::atomic<std::size_t> illegal = 0;
  std::atomic<std::size_t> hdr = 0;
  for (const Bytes& level : texture.levels) {
    blocks += level.size() / block_bytes;
    parallel_for(static_cast<int>(ceil_div(level.size(), run_bytes)), [&](int run) {
      const Context context(footprint, ASTCENC_PRF_HDR, decode_only);
      const std::size_t end = std::min(level.size(), (run + 1) * run_bytes);
      for (std::size_t first = run * run_bytes; first + block_bytes <= end; first += block_bytes) {
        astcenc_block_info info;
        require_success(astcenc_get_block_info(context.get(), &level[first], &info));
        if (info.is_error_block) {
          ++illegal;
        } else if (needs_hdr_profile(info, &level[first])) {
          ++hdr;
        }
      }
    });
  }
  return {blocks, illegal, hdr};
}

}  // namespace

Bytes encode_hdr_level(const HdrImage& image, const LevelRequest& request) {
  const BlockLayout layout = layout_of(request.spec);
  Bytes blocks(layout.level_bytes(image.size));
  for_strips(image.texels.data(), image.size, layout, request.job,
             [&](astcenc_image& picture, std::size_t first, std::size_t bytes) {
               compress(Context(layout.block, ASTCENC_PRF_HDR_RGB_LDR_A, effort_of(request.spec)), picture,
                        std::span(blocks).subspan(first, bytes));
             });
  return blocks;
}

HdrImage decode_hdr_level(const Texture& texture, int level) {
  const BlockLayout layout = layout_of(texture.spec);
  HdrImage image = blank_hdr_image(level_extent(texture.size, level));
  for_strips(image.texels.data(), image.size, layout, {},
             [&](astcenc_image& picture, std::size_t first, std::size_t bytes) {
               decompress(ByteSpan(texture.levels[level]).subspan(first, bytes), layout.block,
                          ASTCENC_PRF_HDR, picture);
             });
  return image;
}

int count_illegal_blocks(const Texture& texture) {
  const Census census = census_of(texture);
  return static_cast<int>(census.illegal + (is_hdr(texture.spec) ? 0 : census.hdr));
}

std::vector<std::string> block_warnings(const Texture& texture) {
  const Census census = census_of(texture);
  const bool hdr = is_hdr(texture.spec);
  std::vector<std::string> warnings;
  if (census.illegal > 0) {
    warnings.push_back(fmt::format("illegal ASTC blocks, {} of its {}, decode to the error colour, {}",
                                   census.illegal, census.blocks, hdr ? "NaN" : "magenta"));
  }
  if (census.hdr > 0 && !hdr) {
    warnings.push_back(fmt::format(
        "it is not an HDR texture, so its HDR blocks, {} of {}, decode to the error colour, magenta",
        census.hdr, census.blocks));
  }
  return warnings;
}

std::optional<Spec> hdr_spec_for(std::span<const Texture> images) {
  const Spec& spec = images.front().spec;
  if (block_index(spec) < 0 || is_hdr(spec)) return std::nullopt;
  Census total;
  for (const Texture& image : images) {
    const Census census = census_of(image);
    total.illegal += census.illegal;
    total.hdr += census.hdr;
  }
  // Damage makes some blocks that look like HDR, but far more that are illegal.
  if (total.hdr <= total.illegal) return std::nullopt;
  return Spec(find_format("astcenc").forms[block_names.size() + block_index(spec)].spec);
}

}  // namespace wavetex::astc
