#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/basis/basis.hpp"
#include "codecs/formats/basis/etc1s_codebooks.hpp"
#include "codecs/formats/basis/etc1s_slice.hpp"
#include "codecs/formats/basis/etc1s_transcode.hpp"
#include "codecs/formats/etc/word.hpp"

namespace wavetex::basis {
namespace {

enum Slice { colour_slice, alpha_slice };

int slice_count(const Spec& spec) { return static_cast<int>(standard_form(spec)->sample_channels.size()); }

void check_level(const Texture& texture, int level) {
  const GlobalData global = global_data_of(texture);
  const Slices slices = slices_of(texture, level);
  if (level == 0) (void)read_codebooks(global);
  if (slice_count(texture.spec) == 1 && !slices[alpha_slice].empty())
    fail(ErrorKind::corrupt, "level {} is damaged: it has an alpha slice, which its channels lack", level);
  for (int slice = 0; slice < slice_count(texture.spec); ++slice) {
    read_slice(slices[slice], global, block_grid(level_extent(texture.size, level)),
               [](int, std::span<const BlockEntries>) {});
  }
}

/// Calls `visit(slice, x, y, endpoint, selectors)` for each block of each slice.
template <class Visit>
void for_each_block(const Texture& texture, int level, Visit visit) {
  const GlobalData global = global_data_of(texture);
  const Codebooks codebooks = read_codebooks(global);
  const Slices slices = slices_of(texture, level);
  const Extent grid = block_grid(level_extent(texture.size, level));
  for (int slice = 0; slice < slice_count(texture.spec); ++slice) {
    read_slice(slices[slice], global, grid, [&](int y, std::span<const BlockEntries> row) {
      for (int x = 0; x < grid.width; ++x)
        visit(slice, x, y, codebooks.endpoints[row[x].endpoint], codebooks.selectors[row[x].selectors]);
    });
  }
}

Image decode_level(const Texture& texture, int level) {
  Image image(level_extent(texture.size, level));
  for_each_block(texture, level,
                 [&](int slice, int block_x, int block_y, Endpoint endpoint, Selectors selectors) {
                   std::array<Rgba, 4> colours;
                   for (int i = 0; i < 4; ++i)
                     colours[i] = {endpoint.value(0, i), endpoint.value(1, i), endpoint.value(2, i), 255};
                   for (int y = 0; y < std::min(4, image.height() - 4 * block_y); ++y) {
                     for (int x = 0; x < std::min(4, image.width() - 4 * block_x); ++x) {
                       const Rgba colour = colours[selectors.of(4 * y + x)];
                       Rgba& texel = image.at(4 * block_x + x, 4 * block_y + y);
                       if (slice == colour_slice) texel = colour;
                       if (slice == alpha_slice) texel.a = colour[alpha_slice_channel];
                     }
                   }
                 });
  return image;
}

Bytes transcode_level(const Texture& texture, int level) {
  const Extent grid = block_grid(level_extent(texture.size, level));
  const std::size_t block_bytes = std::size_t{etc::word_bytes} * slice_count(texture.spec);
  Bytes blocks(block_bytes * grid.area());
  AlphaTranscoder alpha;
  for_each_block(texture, level, [&](int slice, int x, int y, Endpoint endpoint, Selectors selectors) {
    // ETC2 has its alpha first, and its colour last.
    std::uint8_t* block = &blocks[block_bytes * (y * grid.width + x)];
    if (slice == colour_slice) write_colour_block(endpoint, selectors, block + block_bytes - etc::word_bytes);
    if (slice == alpha_slice) alpha.write_block(endpoint, selectors, block);
  });
  return blocks;
}

Inspection inspect(const Texture& texture) {
  const GlobalData global = global_data_of(texture);
  const Slices slices = slices_of(texture, 0);
  Inspection inspection{
      .facts = {{"Transcoded to", slice_count(texture.spec) == 1 ? "ETC2 RGB" : "ETC2 RGBA"},
                {"Endpoint entries", std::to_string(global.endpoint_count)},
                {"Selector entries", std::to_string(global.selector_count)}},
      .shares = {{"endpoint codebook", global.endpoints.size()},
                 {"selector codebook", global.selectors.size()},
                 {"tables", global.tables.size()},
                 {"colour slice", slices[colour_slice].size()}}};
  if (!slices[alpha_slice].empty()) inspection.shares.push_back({"alpha slice", slices[alpha_slice].size()});
  Image bases(block_grid(texture.size));
  for_each_block(texture, 0, [&](int slice, int x, int y, Endpoint endpoint, Selectors) {
    for (int c = 0; c < 3 && slice == colour_slice; ++c)
      bases.at(x, y)[c] = to_byte(widen_to_byte(endpoint.base[c], 5));
  });
  inspection.pictures.push_back({"Base colours", std::move(bases)});
  return inspection;
}

}  // namespace

Format etc1s_format() {
  Format format{
      .name = "etc1s",
      .summary = "Basis Universal's small size: a subset of ETC1, supercompressed by BasisLZ",
      .decode = decode_level,
      .check = check_level,
      .unpacked_spec = [](const Spec& spec) { return Spec(slice_count(spec) == 1 ? "etc2" : "etc2-rgba8"); },
      .unpack = transcode_level,
      .inspect = inspect};
  add_channel_layouts(format, etc1s_model);
  return format;
}

}  // namespace wavetex::basis
