#pragma once

#include "codecs/core/blocks.hpp"
#include "codecs/lossless/lossless.hpp"

namespace wavetex::lossless {

/// A row of packed tiles.
struct TileRow {
  Bytes bytes;
  /// Where each tile starts, and where the last ends.
  std::vector<std::uint32_t> starts{0};

  [[nodiscard]] ByteSpan tile(std::size_t x) const { return {&bytes[starts[x]], starts[x + 1] - starts[x]}; }
};

/// Packs the first `count` tiles of the run against each one's smallest values.
[[nodiscard]] TileRow pack_tiles(const BlockRun& run, int count, const Header& header);

}  // namespace wavetex::lossless
