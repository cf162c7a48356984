#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "codecs/formats/basis/etc1s_level.hpp"

// A slice of BasisLZ: for each block of an image, its entries of the two codebooks.

namespace wavetex::basis {

struct BlockEntries {
  std::uint16_t endpoint = 0;
  std::uint16_t selectors = 0;
};

using RowVisitor = std::function<void(int y, std::span<const BlockEntries> row)>;

/// Visits the rows of `grid` in order, and takes memory for two. Safe on any bytes: each entry that it gives
/// is in its codebook.
void read_slice(ByteSpan slice, const GlobalData& global, Extent grid, const RowVisitor& visit);

}  // namespace wavetex::basis
