// The compute passes of the paper's figure 4, for a batch of textures.

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/formats/gst/gpu_layout.hpp"
#include "codecs/formats/gst/gst.hpp"

namespace wavetex::gst {
namespace {

constexpr std::size_t block_bytes = 8;

// The shaders pack a row's state into single words.
static_assert(tile_side == 16 && plane_count == 6);

/// The format's constants, as GLSL.
std::string shared_defines() {
  return table_defines(table_count) + glsl_constants({
                                          {"PLANE_COUNT", plane_count},
                                          {"WHITE", white},
                                          {"LUMA_OFFSET", luma_offset},
                                          {"LARGEST_GUIDE", largest_guide},
                                          {"DIRECT_MAGNITUDES", direct_magnitudes},
                                          {"LARGEST_SYMBOL", largest_symbol},
                                          {"FLAT_TOKEN", flat_token},
                                          {"NEW_TOKEN", new_token},
                                          {"FIRST_REUSE_TOKEN", first_reuse_token},
                                          {"FLAT_PATTERN", flat_pattern},
                                          {"MEAN_WEIGHT_BITS", mean_weight_bits},
                                          {"MEAN_WEIGHT_PER_SELECTOR", mean_weight_per_selector},
                                          {"OVER_WHITE_BITS", over_white_bits},
                                          {"OVER_WHITE", over_white},
                                          {"MEAN_LUMA_TABLES", mean_luma_tables},
                                          {"SPREAD_LUMA_TABLES", spread_luma_tables},
                                          {"CHROMA_TABLES", chroma_tables},
                                          {"COARSE_TABLES", coarse_tables},
                                          {"TOKEN_TABLES", token_tables},
                                          {"ENTRY_TABLES", entry_tables},
                                          {"LEAST_MEAN_LUMA_STEP", least_mean_luma_step},
                                          {"LEAST_STEP", least_step},
                                          {"GUIDE_PLANES", packed(guide_plane, 4)},
                                          {"STEP_SHARES", packed(std::span(step_shares).first(4), 8)},
                                          {"DIAGONAL_STEP_SHARES", packed(diagonal_step_shares, 8)},
                                          {"LOW_PASS_STEP_SHARE", step_shares.back()},
                                      });
}

}  // namespace

UnpackPlan plan_unpack(std::span<const Texture> textures) {
  UnpackPlan plan;
  ByteWriter file;
  ByteWriter records;
  std::size_t scratch_words = 0;
  std::size_t block_count = 0;
  Extent most_tiles;
  int most_entry_streams = 0;
  const auto reserve = [](std::size_t& total, std::size_t count) {
    return static_cast<std::int32_t>(std::exchange(total, total + count));
  };
  for (const Texture& texture : textures) {
    std::vector<UnpackPlan::Place>& places = plan.places.emplace_back();
    for (int level = 0; level < std::ssize(texture.levels); ++level) {
      const Stream stream = read_stream(texture, level);
      const auto in_file = [start = file.size()](std::size_t place) {
        return static_cast<std::int32_t>(start + place);
      };
      scratch_words = round_up(scratch_words, std::size_t{4});  // Tables are read four words at a time.
      places.push_back({block_bytes * block_count, block_bytes * stream.grid.area()});
      ++plan.level_count;
      records.write(LevelRecord{.grid = stream.grid,
                                .entry_count = stream.entry_count,
                                .is_pvrtc = stream.target == Target::pvrtc ? 1 : 0,
                                .start = in_file(0),
                                .tables = in_file(stream.tables_at),
                                .lengths = in_file(stream.lengths_at),
                                .words = in_file(stream.words_at),
                                .last_word = stream.rans_starts.back() - 1,
                                .blocks = reserve(block_count, stream.grid.area()),
                                .cumulative = reserve(scratch_words, std::size_t{table_count} * table_words),
                                .rans_starts = reserve(scratch_words, stream.rans_count()),
                                .entries_before = reserve(scratch_words, stream.tile_count()),
                                .entries = reserve(scratch_words, stream.entry_count),
                                .picks = reserve(scratch_words, stream.tiles().area() * tile_blocks / 2)});
      file.append(stream.bytes);
      most_tiles = {std::max(most_tiles.width, stream.tiles().width),
                    std::max(most_tiles.height, stream.tiles().height)};
      most_entry_streams = std::max(most_entry_streams, stream.rans_count() - stream.tile_count());
    }
  }
  plan.input = file.finish();
  plan.levels = records.finish();
  plan.scratch_bytes = sizeof(std::uint32_t) * scratch_words;
  plan.block_bytes = block_bytes * block_count;
  plan.passes = {
      {"decode/gst_tables.comp", "", {1, 1}},
      {"decode/gst_prefix_sum.comp", "#define OF_LENGTHS true\n", {1, 1}},
      {"decode/gst_rans.comp", "#define ENTRIES true\n", {most_entry_streams, 1}},
      {"decode/gst_rans.comp", "#define ENTRIES false\n", {static_cast<int>(most_tiles.area()), 1}},
      {"decode/gst_prefix_sum.comp", "#define OF_LENGTHS false\n", {1, 1}},
      {"decode/gst_blocks.comp", "", {most_tiles.width * tile_side, most_tiles.height}}};
  const std::string constants = shared_defines();
  for (auto& pass : plan.passes) pass.defines += constants;
  return plan;
}

}  // namespace wavetex::gst
