#pragma once

#include <array>
#include <cstdint>

#include "codecs/core/bytes.hpp"

// How a level of `etc1s` holds the streams of a BasisLZ file, which are kept as they are. All numbers are
// little-endian.
//   Level 0 only  u16 endpoint count, u16 selector count, the three u32 lengths of what follows:
//                 the endpoint codebook, the selector codebook, the slices' Huffman tables
//   Every level   the two u32 lengths of what follows: the colour slice, the alpha slice (or nothing)

namespace wavetex::basis {

/// The streams that all images and levels of a file share.
struct GlobalData {
  std::uint16_t endpoint_count = 0;
  std::uint16_t selector_count = 0;
  ByteSpan endpoints;
  ByteSpan selectors;
  ByteSpan tables;

  [[nodiscard]] std::size_t bytes() const { return endpoints.size() + selectors.size() + tables.size(); }
};

/// The second is empty in a layout of one slice.
using Slices = std::array<ByteSpan, 2>;

/// `global` is null for any level but 0.
[[nodiscard]] Bytes make_etc1s_level(const GlobalData* global, const Slices& slices);

/// These point into the texture. They throw if the lengths do not fit the level.
[[nodiscard]] GlobalData global_data_of(const Texture& texture);
[[nodiscard]] Slices slices_of(const Texture& texture, int level);

}  // namespace wavetex::basis
