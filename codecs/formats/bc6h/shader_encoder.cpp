// The CPU encoder's tables and constants, for the shader that takes the same steps.

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/fmt.hpp"
#include "codecs/formats/bc6h/encode.hpp"
#include "codecs/formats/bc6h/tuning.hpp"
#include "codecs/formats/bcn/bc7.hpp"

namespace wavetex::bc6h {

ShaderEncoder shader_encoder() {
  // The shader's `mode_at` and `pack_endpoints` take these words apart.
  std::vector<int> mode_words;
  std::vector<int> first_fields{0};
  std::vector<int> fields;
  for (int i = 0; i < reserved_mode; ++i) {
    const Mode& mode = modes[i];
    mode_words.push_back(mode.number | mode.endpoint_bits << 8 | mode.delta_bits[0] << 16 |
                         mode.delta_bits[1] << 20 | mode.delta_bits[2] << 24);
    for (const Field& field : fields_of(i))
      fields.push_back(field.position | field.count << 8 | field.shift << 16 | field.endpoint << 24 |
                       field.channel << 28);
    first_fields.push_back(static_cast<int>(fields.size()));
  }
  ShaderEncoder encoder;
  encoder.add_table("MODES", mode_words);
  encoder.add_table("FIRST_FIELDS", first_fields);
  encoder.add_table("FIELDS", fields);
  encoder.add_table("PARTITION_MASKS", bcn::bc7_partition_masks().first(partition_count));
  encoder.add_table("ANCHORS", bcn::bc7_anchors().first(partition_count));
  for (const auto& [name, value] : {std::pair{"MODE_COUNT", reserved_mode},
                                    {"FIRST_MODE_OF_ONE_SUBSET", first_mode_of_one_subset},
                                    {"PARTITION_COUNT", partition_count},
                                    {"PARTITION_BITS", partition_bits}})
    encoder.glsl += fmt::format("#define {} {}\n", name, value);
  for (const auto& [name, value] : {std::pair{"BLACK_LEVEL", black_level},
                                    {"LEAST_WEIGHT_SHARE", least_weight_share},
                                    {"ROUNDING_COST", rounding_cost},
                                    {"SLIDE_STEPS", slide_steps},
                                    {"SLIDE_DISCOUNT", slide_discount},
                                    {"INDEX_ERROR_SHARE", index_error_share}})
    encoder.glsl += fmt::format("#define {} {:.8e}\n", name, value);
  encoder.glsl += fmt::format("#define SCALE_PER_HALF (SIGNED_HDR == 1 ? {:.8e} : {:.8e})\n",
                              scale_per_half(true), scale_per_half(false));
  encoder.glsl +=
      fmt::format("#define HARD_ERROR (SIGNED_HDR == 1 ? {:.8e} : {:.8e})\n",
                  block_error_of(realtime_hard_stops, true), block_error_of(realtime_hard_stops, false));
  encoder.glsl += "#define ENCODE encode_bc6h\n" + shader_source("encode/bc6h.glsl");
  return encoder;
}

}  // namespace wavetex::bc6h
