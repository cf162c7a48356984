#include "codecs/adaptive/adaptive.hpp"
#include "codecs/adaptive/hats.hpp"
#include "codecs/core/bits.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::adaptive {
namespace {

/// A channel that is zero everywhere has no plane.
using Planes = std::array<Plane, max_channels>;

Planes decode_base(const Layout& layout) {
  Planes planes;
  std::size_t position = 0;
  for (int c = 0; c < max_channels; position += layout.header.base_widths[c++]) {
    const int width = layout.header.base_widths[c];
    if (width == 0 && std::none_of(layout.classes.begin(), layout.classes.end(),
                                   [c](const BlockClass& codes) { return codes[c] != 0; }))
      continue;
    planes[c] = Plane(layout.base_size());
    std::size_t bit = position;
    for (float& value : planes[c].values()) {
      value = static_cast<float>(read_bits(layout.base, bit, width)) * layout.header.base_steps[c];
      bit += layout.header.base_bits();
    }
  }
  return planes;
}

/// Adds one block to the points of `subband` in the finer planes. `first` is its first point there.
void add_block(const Layout& layout, int g, int subband, Extent first, const BlockClass& codes,
               std::size_t bit, Planes& planes) {
  const DetailGrid& grid = layout.grids[g];
  const Extent block = grid.block();
  const std::size_t stride = point_bits(codes);
  const int columns = std::min(block.width, grid.size.width - first.width);
  int within = 0;
  for (int c = 0; c < max_channels; within += width_of(codes[c++])) {
    const int width = width_of(codes[c]);
    const float scale = scale_of(codes[c]) * static_cast<float>(1 << grid.coarsening) / hat_norm(g);
    for (int y = 0; width > 0 && y < std::min(block.height, grid.size.height - first.height); ++y) {
      float* row = point_row(planes[c], subband, first.height + y) + std::ptrdiff_t{2} * first.width;
      std::size_t own = stride * y * block.width + within;
      for (std::ptrdiff_t x = 0; x < columns; ++x, own += stride) {
        // A block's history starts as zeros.
        const std::uint32_t window = own >= history_bits
                                         ? read_bits(layout.stream, bit + own - history_bits, 16)
                                         : read_bits(layout.stream, bit, 16) << (history_bits - own);
        row[2 * x] += scale * window_value(window, width);
      }
    }
  }
}

void add_details(const Layout& layout, int g, Planes& planes) {
  const DetailGrid& grid = layout.grids[g];
  const Extent block = grid.block();
  parallel_for(grid.cells.height(), [&](int y) {
    for (int x = 0; x < grid.cells.width(); ++x) {
      const Cell& cell = grid.cells.at(x, y);
      std::size_t bit = std::size_t{32} * cell.offset;
      for (int i = 0; i < 12; ++i) {
        const Tag tag = cell.tags[i / 4][i % 4];
        const Extent first{(2 * x + i % 2) * block.width, (2 * y + i / 2 % 2) * block.height};
        if (first.width < grid.size.width)
          add_block(layout, g, i / 4, first, layout.classes[tag >> layout.tag_shift], bit, planes);
        bit += block.area() * (tag / 8);
      }
    }
  });
}

}  // namespace

Image decode_layout(const Layout& layout) {
  Planes planes = decode_base(layout);
  for (int g = static_cast<int>(layout.grids.size()) - 1; g >= 0; --g) {
    for (Plane& plane : planes) plane = plane.empty() ? Plane() : upsample(plane);
    add_details(layout, g, planes);
  }
  Image image(layout.size);
  const std::vector<float> zeros(layout.size.width);
  parallel_for(image.height(), [&, header = layout.header](int y) {
    std::array<const float*, max_channels> rows{};
    for (int c = 0; c < max_channels; ++c) rows[c] = planes[c].empty() ? zeros.data() : planes[c].row(y);
    const auto mix = [&](int c, int x) {
      return to_byte(header.colour[c][0] * rows[0][x] + header.colour[c][1] * rows[1][x] +
                     header.colour[c][2] * rows[2][x] + header.colour[c][3]);
    };
    Rgba* out = image.row(y);
    for (int x = 0; x < image.width(); ++x)
      out[x] = {mix(0, x), mix(1, x), mix(2, x),
                to_byte(header.alpha_scale * rows[3][x] + header.alpha_offset)};
  });
  return image;
}

}  // namespace wavetex::adaptive
