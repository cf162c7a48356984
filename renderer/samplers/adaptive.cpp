#include <fmt/core.h>

#include <algorithm>

#include "codecs/adaptive/layout.hpp"
#include "codecs/core/text.hpp"
#include "renderer/samplers/planners.hpp"

// The GPU form is described at the top of shaders/samplers/adaptive.glsl.

namespace wavetex {
namespace {

using adaptive::Layout;

constexpr std::size_t parameter_words = 5;

std::array<std::uint32_t, 4> grid_word(const adaptive::DetailGrid& grid, std::size_t first_cell) {
  return {static_cast<std::uint32_t>(first_cell), static_cast<std::uint32_t>(grid.cells.width()),
          static_cast<std::uint32_t>(grid.shape | grid.coarsening << 23),
          static_cast<std::uint32_t>(grid.size.width | grid.size.height << 16)};
}

void write_parameters(const Layout& layout, std::size_t first_class, ByteWriter& out) {
  const adaptive::Header& header = layout.header;
  out.write(header.colour);
  out.write(header.base_steps);
  out.write(header.alpha_scale);
  out.write(header.alpha_offset);
  std::size_t packed = layout.grids.size() << 16 | layout.tag_shift << 20 | layout.classes.size() << 24;
  for (int c = 0; c < adaptive::max_channels; ++c) packed |= header.base_widths[c] << 4 * c;
  out.u32(packed);
  out.u32(first_class);
}

/// One more than the last channel that holds anything.
int channels_in(const Layout& layout) {
  int count = 1;
  for (int c = 1; c < adaptive::max_channels; ++c) {
    if (layout.header.base_steps[c] != 0 ||
        std::ranges::any_of(layout.classes, [c](const auto& codes) { return codes[c] != 0; }))
      count = c + 1;
  }
  return count;
}

}  // namespace

SamplerPlan plan_adaptive(const Texture& texture, const SamplerOptions& options) {
  std::vector<Layout> levels;
  std::size_t grids = 0;
  int channels = 1;
  bool seams = false;
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    const Layout& layout = levels.emplace_back(adaptive::read_layout(texture, level));
    grids = std::max(grids, layout.grids.size());
    channels = std::max(channels, channels_in(layout));
    seams = seams || (options.wrap == Wrap::repeat && layout.period != layout.size);
  }

  // With one level, what depends only on the size and the block shapes is compiled in.
  const std::size_t descriptor_words = parameter_words + (levels.size() == 1 ? 0 : grids + 1);
  ByteWriter descriptors;
  ByteWriter cells;
  ByteWriter bits;
  std::vector<std::string> constants;
  for (const Layout& layout : levels) {
    write_parameters(layout, bits.size() / 4, descriptors);
    bits.append(bytes_of(layout.classes));
    bits.append(layout.base);
    for (std::size_t g = 0; g <= grids; ++g) {
      const adaptive::DetailGrid base{layout.base_size()};
      const adaptive::DetailGrid& grid = g < layout.grids.size() ? layout.grids[g] : base;
      const auto word = grid_word(grid, descriptor_words * levels.size() + cells.size() / 16);
      if (levels.size() > 1) descriptors.write(word);
      constants.push_back(fmt::format("uvec4({}u, {}u, {}u, {}u)", word[0], word[1], word[2], word[3]));
      for (adaptive::Cell cell : grid.cells.values()) {
        cell.offset += static_cast<std::uint32_t>(bits.size() / 4) - 1;
        cells.write(cell);
      }
    }
    bits.append(layout.stream);
  }
  descriptors.append(cells.view());
  bits.u64(0);  // The second word of the last read.

  SamplerPlan plan{.fetches = static_cast<int>(descriptor_words + 8 + 12 * grids), .decodes_in_shader = true};
  plan.glsl = sampler_preamble(texture.size, levels.size(), options) +
              fmt::format("#define TEX_GRIDS {}\n#define TEX_CHANNELS {}\n#define TEX_SEAMS {:d}\n", grids,
                          channels, seams);
  if (levels.size() == 1)
    plan.glsl += fmt::format("const uvec4 TEX_grids[] = uvec4[]({});\n", join(constants, ", "));
  plan.glsl += gl::shader_source("samplers/adaptive.glsl");
  plan.resources.push_back(data_buffer("cells", GL_RGBA32UI, descriptors.finish()));
  plan.resources.push_back(data_buffer("bits", GL_R32UI, bits.finish()));
  return plan;
}

}  // namespace wavetex
