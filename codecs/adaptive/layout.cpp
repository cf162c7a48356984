#include "codecs/adaptive/layout.hpp"

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::adaptive {
namespace {

[[noreturn]] void damaged(std::string_view what) {
  fail(ErrorKind::corrupt, "the adaptive texture is damaged: {}", what);
}

Header read_header(ByteReader& in) {
  constexpr float limit = 1e6F;
  Header header;
  for (auto& row : header.colour) {
    for (float& weight : row) weight = in.f32(limit);
  }
  header.alpha_scale = in.f32(limit);
  header.alpha_offset = in.f32(limit);
  for (float& step : header.base_steps) step = in.f32(limit);
  for (std::uint8_t& width : header.base_widths) width = to_byte(in.u8_within(0, 15, "base width"));
  if (header.base_bits() > 32) damaged("a base point has more than 32 bits");
  return header;
}

/// Cells must follow one another with no gap, so their offsets are known and need only be compared.
std::uint64_t check_cells(const DetailGrid& grid, const Layout& layout, std::uint64_t offset) {
  for (const Cell& cell : grid.cells.values()) {
    if (cell.offset != offset) damaged("a cell's offset is wrong");
    std::uint64_t bits = 0;
    for (const Tag tag : bytes_of(cell.tags)) {
      const std::size_t index = tag >> layout.tag_shift;
      if (index >= layout.classes.size() || point_bits(layout.classes[index]) != tag / 8)
        damaged("a block's width does not match its class");
      bits += grid.block().area() * (tag / 8);
    }
    offset += ceil_div<std::uint64_t>(bits, 32);
  }
  return offset;
}

}  // namespace

Extent DetailGrid::cell_grid() const { return block_grid(block_grid(size, block()), {2, 2}); }

Layout::Layout(Extent image_size, Wrap wrap, int grid_count) : size(image_size) {
  const int unit = 1 << grid_count;
  // Unless the edges are meant to meet, the last texel must share no hat with the first.
  const auto period_of = [&](int side) {
    return wrap == Wrap::repeat && side % unit == 0 ? side : round_up(side - 1, unit) + unit;
  };
  period = {period_of(size.width), period_of(size.height)};
  for (int grid = 0; grid < grid_count; ++grid) grids.push_back({level_extent(period, grid + 1)});
}

Extent Layout::base_size() const { return level_extent(period, static_cast<int>(grids.size())); }

std::size_t Layout::base_bytes() const {
  return 4 * ceil_div<std::size_t>(base_size().area() * header.base_bits(), 32);
}

std::size_t Layout::index_bytes() const {
  std::size_t bytes = 3 + 2 * grids.size() + sizeof(Header) + classes.size() * sizeof(BlockClass);
  for (const DetailGrid& grid : grids) bytes += grid.cell_grid().area() * sizeof(Cell);
  return bytes;
}

Layout read_layout(const Texture& texture, int level) {
  ByteReader in(texture.levels[level], "adaptive texture");
  Layout layout(level_extent(texture.size, level), wrap_of(texture.spec),
                in.u8_within(0, max_grids, "number of grids"));
  layout.tag_shift = in.u8_within(0, 3, "tag shift");
  layout.classes.resize(in.u8_within(1, 255, "number of classes"));
  for (DetailGrid& grid : layout.grids) {
    grid.shape = in.u8_within(0, 4, "block shape");
    grid.coarsening = in.u8_within(0, 15, "coarsening");
  }
  layout.header = read_header(in);
  for (BlockClass& codes : layout.classes) {
    for (QuantiserCode& code : codes) code = to_byte(in.u8_within(0, code_count - 1, "quantiser"));
    if (std::any_of(codes.begin(), codes.end(), [](QuantiserCode code) { return code > 0 && code < 4; }))
      damaged("a quantiser has a scale but no width");
    if (point_bits(codes) > max_point_bits) damaged("a class is too wide");
  }
  std::uint64_t words = 0;
  for (DetailGrid& grid : layout.grids) {
    const ByteSpan cells = in.take(grid.cell_grid().area() * sizeof(Cell));
    grid.cells = Grid<Cell>(grid.cell_grid());
    std::memcpy(static_cast<void*>(grid.cells.row(0)), cells.data(), cells.size());
    words = check_cells(grid, layout, words);
  }
  layout.base = in.take(layout.base_bytes());
  layout.stream = in.take(4 * words);
  in.expect_end();
  return layout;
}

Bytes write_layout(const Layout& layout) {
  ByteWriter out;
  out.u8(layout.grids.size());
  out.u8(layout.tag_shift);
  out.u8(layout.classes.size());
  for (const DetailGrid& grid : layout.grids) {
    out.u8(grid.shape);
    out.u8(grid.coarsening);
  }
  out.write(layout.header);
  out.append(bytes_of(layout.classes));
  for (const DetailGrid& grid : layout.grids) out.append(bytes_of(grid.cells.values()));
  out.append(layout.base);
  out.append(layout.stream);
  return out.finish();
}

}  // namespace wavetex::adaptive
