#include "codecs/core/invalid_blocks.hpp"

#include "codecs/core/fmt.hpp"
#include "codecs/core/format.hpp"

namespace wavetex {

std::vector<std::string> invalid_block_warnings(const Texture& texture,
                                                bool (*is_invalid)(const std::uint8_t* block),
                                                std::string_view fault) {
  const std::size_t block_bytes = format_of(texture.spec).layout(texture.spec).bytes;
  std::size_t blocks = 0;
  std::size_t invalid = 0;
  for (const Bytes& level : texture.levels) {
    for (std::size_t at = 0; at + block_bytes <= level.size(); at += block_bytes, ++blocks)
      invalid += is_invalid(&level[at]) ? 1 : 0;
  }
  if (invalid == 0) return {};
  return {fmt::format("{} of its {} blocks {}", invalid, blocks, fault)};
}

}  // namespace wavetex
