#include "app/study/simulator/tile_reads.hpp"

#include <algorithm>
#include <utility>

#include "app/study/simulator/cache.hpp"
#include "codecs/formats/adaptive/layout.hpp"
#include "codecs/formats/lossless/lossless.hpp"

namespace wavetex::app::simulator {
namespace {

constexpr int tile_side = 4;

/// By texture and level.
template <class Level, class Read>
std::vector<std::vector<Level>> levels_of(std::span<const Texture> textures, Read read) {
  std::vector<std::vector<Level>> all;
  for (const Texture& texture : textures) {
    std::vector<Level>& levels = all.emplace_back();
    for (int level = 0; level < std::ssize(texture.levels); ++level) levels.push_back(read(texture, level));
  }
  return all;
}

TileReads lossless_reads(const lossless::Tree& tree, TileAccess access) {
  const lossless::Tree::Path path = tree.find(access.x, access.y);
  TileReads reads{.leaf_bytes = tree.header().leaf_bytes, .is_void = path.tile.empty()};
  if (path.offsets == 0) return reads;
  for (int row = 0; row < tree.height(); ++row) reads.index_lines.push_back(path.nodes[row] / line_bytes);
  reads.leaves = {(path.offsets - tree.first_leaf()) / reads.leaf_bytes};
  return reads;
}

void add_once(std::vector<std::size_t>& lines, std::size_t line) {
  if (std::ranges::find(lines, line) == lines.end()) lines.push_back(line);
}

void add_bits(TileReads& reads, std::size_t first, std::size_t count) {
  constexpr std::size_t line_bits = std::size_t{8} * line_bytes;
  for (std::size_t line = first / line_bits; count > 0 && line <= (first + count - 1) / line_bits; ++line)
    add_once(reads.leaves, line);
}

/// Visits the points of a grid whose hats reach the tile's texels.
template <class Visit>
void for_points(const adaptive::Layout& layout, int grid, TileAccess access, Visit visit) {
  const int spacing = 1 << grid;
  const auto last = [spacing](int tile) { return ceil_div(tile_side * tile + tile_side - 1, spacing); };
  for (int y = tile_side * access.y / spacing; y <= last(access.y); ++y) {
    for (int x = tile_side * access.x / spacing; x <= last(access.x); ++x)
      visit(x % (layout.period.width >> grid), y % (layout.period.height >> grid));
  }
}

TileReads adaptive_reads(const adaptive::Layout& layout, TileAccess access) {
  TileReads reads{.leaf_bytes = line_bytes};
  const auto grids = static_cast<int>(layout.grids.size());
  const std::size_t base_bits = layout.header.base_bits();
  for_points(layout, grids, access, [&](int x, int y) {
    add_bits(reads, (std::size_t{1} * y * (layout.base_size().width + 1) + x) * base_bits, base_bits);
  });
  std::size_t first_cell = 0;
  for (int g = 0; g < grids; ++g) {
    const adaptive::DetailGrid& grid = layout.grids[g];
    const Extent block = grid.block();
    for_points(layout, g, access, [&](int x, int y) {
      const int subband = x % 2 + 2 * (y % 2) - 1;
      if (subband < 0) return;
      const int block_x = x / 2 / block.width;
      const int block_y = y / 2 / block.height;
      const std::size_t cell = first_cell + std::size_t{1} * (block_y / 2) * grid.cells.width() + block_x / 2;
      add_once(reads.index_lines, cell * sizeof(adaptive::Cell) / line_bytes);
      const adaptive::StoredBlock stored =
          layout.blocks(grid, block_x / 2, block_y / 2)[4 * subband + 2 * (block_y % 2) + block_x % 2];
      const std::size_t start = 8 * layout.base.size() + stored.start;
      // Where a masked block's point lies depends on its mask, so all of that small block counts.
      if (stored.masked) return add_bits(reads, start, block.area() * stored.size);
      const std::size_t before =
          std::size_t{1} * stored.size * (y / 2 % block.height * block.width + x / 2 % block.width);
      const std::size_t history = std::min<std::size_t>(before, adaptive::history_bits);
      add_bits(reads, start + before - history, stored.size + history);
    });
    first_cell += grid.cells.size().area();
  }
  return reads;
}

}  // namespace

TileReader lossless_reader(std::span<const Texture> textures) {
  auto trees = levels_of<lossless::Tree>(
      textures, [](const Texture& texture, int level) { return lossless::Tree(texture, level); });
  return {lossless::largest_leaf_bytes, [trees = std::move(trees)](TileAccess access) {
            return lossless_reads(trees[access.texture][access.level], access);
          }};
}

TileReader adaptive_reader(std::span<const Texture> textures) {
  return {line_bytes,
          [layouts = levels_of<adaptive::Layout>(textures, adaptive::read_layout)](TileAccess access) {
            return adaptive_reads(layouts[access.texture][access.level], access);
          }};
}

}  // namespace wavetex::app::simulator
