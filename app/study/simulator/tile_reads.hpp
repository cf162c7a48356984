#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "app/study/simulator/cache_model.hpp"

// What each variable-rate format must read to decompress one 4x4 tile.

namespace wavetex::app::simulator {

struct TileReads {
  /// Numbers of lines in the level's index, in the order in which they are read.
  std::vector<std::size_t> index_lines;
  /// Numbers of the pieces that hold its bits, and the size of each.
  std::vector<std::size_t> leaves;
  int leaf_bytes = 0;
  /// Whether there is nothing to decompress.
  bool is_void = false;
};

struct TileReader {
  int largest_leaf_bytes = 0;
  std::function<TileReads(TileAccess)> reads_of;
};

// The textures must outlive the readers.

/// One node of each row of the tree, and then a whole leaf, as in the slides.
[[nodiscard]] TileReader lossless_reader(std::span<const Texture> textures);
/// The index is the cells of every grid, and the leaves are lines of the base and of the details.
[[nodiscard]] TileReader adaptive_reader(std::span<const Texture> textures);

}  // namespace wavetex::app::simulator
