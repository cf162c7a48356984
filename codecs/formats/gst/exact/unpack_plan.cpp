// The two compute passes that decode a batch of textures: the tables, and then a work group for each stream.

#include <algorithm>
#include <string>
#include <utility>

#include "codecs/formats/gst/exact/stream.hpp"
#include "codecs/formats/gst/gpu_layout.hpp"

namespace wavetex::gst::exact {
namespace {

// The shader keeps a mask of a group's lanes in one word.
static_assert(group_lanes == 32);

std::string shared_defines() {
  return table_defines(exact_table_count) +
         glsl_constants({{"PATCH_SIDE", patch_side},
                         {"GROUP_LANES", group_lanes},
                         {"LUMA_CENTRE", luma_centre},
                         {"GUIDE_PLANES", packed(guide_planes, 4)},
                         {"GUIDE_LIMITS", packed(guide_limits, 4)},
                         {"GUIDE_SHIFTS", packed(guide_shifts, 4)},
                         {"UNKNOWN_ACTIVITY", unknown_activity},
                         {"DIRECT_VALUES", direct_values},
                         {"EXTRA_BITS", packed(std::span(extra_bits).subspan(direct_values), 4)},
                         {"CODED_SELECTORS", coded_selectors},
                         {"PREVIOUS_BLOCK", previous_block},
                         {"SOURCE_COUNT", source_count},
                         {"COEFFICIENT_TABLES", coefficient_tables},
                         {"LOW_PASS_TABLES", low_pass_tables},
                         {"KIND_TABLES", kind_tables},
                         {"WIDE_RANGE", wide_range},
                         {"THREE_COLOUR_CONTEXTS", three_colour_contexts}});
}

}  // namespace

UnpackPlan plan_unpack(std::span<const Texture> textures) {
  UnpackPlan plan;
  ByteWriter file;
  ByteWriter records;
  int most_groups = 0;
  for (const Texture& texture : textures) {
    std::vector<UnpackPlan::Place>& places = plan.places.emplace_back();
    for (int level = 0; level < std::ssize(texture.levels); ++level) {
      const Stream stream = read_stream(texture, level);
      const auto in_file = [start = file.size()](std::size_t place) {
        return static_cast<std::int32_t>(start + place);
      };
      records.write(LevelRecord{.grid = stream.grid,
                                .tables = stream.is_stored ? 0 : in_file(stream.tables_at),
                                .lengths = in_file(stream.starts_at),
                                .words = in_file(stream.words_at),
                                .blocks = static_cast<std::int32_t>(plan.block_bytes / block_bytes),
                                .cumulative = plan.level_count++ * exact_table_count * table_words,
                                .selector_tables = in_file(stream.selector_tables_at)});
      places.push_back({plan.block_bytes, block_bytes * stream.grid.area()});
      plan.block_bytes += places.back().size;
      file.append(stream.bytes);
      most_groups = std::max(most_groups, stream.group_count());
    }
  }
  plan.input = file.finish();
  plan.levels = records.finish();
  plan.scratch_bytes = sizeof(std::uint32_t) * plan.level_count * exact_table_count * table_words;
  plan.passes = {{"decode/gst_tables.comp", shared_defines(), {1, 1}},
                 {"decode/gst_exact.comp", shared_defines(), {most_groups * group_lanes, 1}}};
  return plan;
}

}  // namespace wavetex::gst::exact
