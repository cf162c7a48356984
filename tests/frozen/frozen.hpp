#pragma once

#include "codecs/core/bytes.hpp"
#include "tests/support/data.hpp"

// Files that wavetex once wrote from its own pictures. They must decode to the same pixels for ever,
// so rows are only ever added to pixels.tsv.

namespace wavetex::testing {

inline std::filesystem::path frozen_folder() { return source_folder() / "tests/frozen"; }

/// FNV-1a over every level's texels.
inline std::string pixel_hash(const Texture& texture) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    const Image image = decode(texture, level);
    for (const std::uint8_t byte : bytes_of(image.texels())) hash = (hash ^ byte) * 0x100000001B3;
  }
  return std::to_string(hash);
}

}  // namespace wavetex::testing
