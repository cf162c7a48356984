#include <nlohmann/json.hpp>

#include <algorithm>
#include <string>
#include <utility>

#include "app/exporting/export_folder.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "renderer/textures/tile_cache.hpp"

namespace wavetex::app {
namespace {

std::string write_compute_shader(const ExportFolder& folder, std::string_view ending,
                                 const std::string& glsl) {
  return folder.write(ending, bytes_of("#version 450 core\n" + glsl));
}

/// The texture that decoded texels end up in.
Json kept_texture(const Transcoding& transcoding, Extent size, int levels, Filtering filtering, Wrap wrap) {
  Json entry = format_keys(standard_form(transcoding.spec)->gpu, transcoding.srgb);
  for (int level = 0; level < levels; ++level)
    entry["levels"].push_back(
        {{"width", level_extent(size, level).width}, {"height", level_extent(size, level).height}});
  entry["filter"] = filtering_names[static_cast<int>(filtering)];
  entry["wrap"] = wrap_names[static_cast<int>(wrap)];
  return entry;
}

/// Writes the GLSL of the sampler that the scene uses, and gives its keys.
Json write_sampler(const ExportFolder& folder, const SamplerPlan& plan, const std::string& defaults) {
  const std::string name = folder.identifier + "_decoded";
  const std::string glsl = fmt::format("#ifndef {0}_BINDING\n#define {0}_BINDING 0\n#endif\n", name) +
                           replace_all(defaults, "TEX_", name + "_") +
                           plan.source(name + "_", name + "_BINDING");
  return {{"glsl", folder.write(".decoded.glsl", bytes_of(glsl))},
          {"function", name + "_sample"},
          {"first_binding_macro", name + "_BINDING"}};
}

Json export_load(const PreparedTexture& texture, const Transcoding& transcoding, const ExportFolder& folder) {
  const auto& [size, levels, description, hdr] = texture.texels;
  const SamplerPlan plan{described(hardware_glsl(levels > 1, Channels::rgba), transcoding.description),
                         {},
                         {{"texture", {}, size}}};
  Json entry = write_sampler(folder, plan, "");
  entry["decoder"] = write_compute_shader(
      folder, ".decode.comp", texture.plan.source("source_") + shader_source("decode/texels.comp"));
  entry["texture"] = kept_texture(transcoding, size, levels, texture.options.filtering, texture.options.wrap);
  return entry;
}

/// Within the budget, or else enough for any view of one texture in a frame of 1920x1080.
Extent atlas_slots(const TileAtlas::Contents& contents) {
  constexpr int most_texels_per_pixel = 4;
  const std::optional<std::size_t> budget = contents.options.decoding.cache_bytes;
  if (!budget) return atlas_of_at_most(most_texels_per_pixel * default_slots({1920, 1080}, 1));
  const std::size_t least = contents.fixed_bytes() + contents.slot_bytes();
  if (*budget < least)
    fail(ErrorKind::usage, "--cache-memory must be at least {} for this texture",
         byte_count_text(static_cast<double>(least)));
  return atlas_of_at_most(static_cast<int>(
      std::min<std::size_t>((*budget - contents.fixed_bytes()) / contents.slot_bytes(), most_slots)));
}

Json export_cache(const PreparedTexture& texture, const Transcoding& transcoding,
                  const ExportFolder& folder) {
  const SamplerOptions& options = texture.options;
  const tiles::PageGrid grid(texture.texels.size);
  const tiles::TileShape shape(options.filtering);
  const Extent slots = atlas_slots({transcoding, options, {grid}});
  const Extent atlas{slots.width * shape.side(), slots.height * shape.side()};
  SamplerPlan plan =
      tiles::plan_look_up(grid, {{options.filtering, options.wrap}, texture.texels.levels, 0, atlas});
  plan.glsl = described(std::move(plan.glsl), transcoding.description);

  Json entry =
      write_sampler(folder, plan, "#ifndef TEX_REQUESTS_BINDING\n#define TEX_REQUESTS_BINDING 0\n#endif\n");
  entry["decoder"] = write_compute_shader(
      folder, ".decode_tile.comp", texture.plan.source("source_") + tiles::tile_decoder("source_", shape));
  entry["texture"] = kept_texture(transcoding, atlas, shape.levels, options.filtering, Wrap::clamp);
  entry.update({{"requests_binding_macro", folder.identifier + "_decoded_REQUESTS_BINDING"},
                {"job_binding", tiles::job_binding},
                {"page_side", tiles::page_side},
                {"border", shape.border},
                {"pages", grid.count()},
                {"pinned_level", grid.pinned_level()},
                {"entry",
                 {{"level_bits", tiles::level_bits},
                  {"offset_bits", tiles::offset_bits},
                  {"offset_unit", tiles::offset_unit}}}});
  for (const tiles::PageGrid::Level& level : grid.levels()) {
    entry["levels"].push_back({{"width", level.size.width},
                               {"height", level.size.height},
                               {"pages_across", level.pages.width},
                               {"pages_down", level.pages.height},
                               {"first_page", level.first}});
  }
  return entry;
}

Json export_encoder(const Spec& spec, const ExportFolder& folder) {
  const ShaderEncoder encoder = encoder_source(spec);
  return {{"format", spec.name()},
          {"shader",
           write_compute_shader(folder, ".encode.comp", encoder.glsl + shader_source("encode/blocks.comp"))},
          {"tables", folder.write(".encode.bin", bytes_of(encoder.words))},
          {"block_bytes", format_of(spec).layout(spec).bytes}};
}

}  // namespace

Json export_decoders(const PreparedTexture& texture, const ExportFolder& folder) {
  const Decode when = texture.options.decoding.when;
  Json keys = Json::object();
  if (when == Decode::sample) return keys;
  const Transcoding transcoding = transcoding_for(texture.options, texture.texels.description);
  Json& entry = keys[std::string(decode_names[static_cast<int>(when)])];
  entry = when == Decode::cache ? export_cache(texture, transcoding, folder)
                                : export_load(texture, transcoding, folder);
  entry["linear_light"] = transcoding.srgb;
  if (transcoding.spec != Spec()) entry["encoder"] = export_encoder(transcoding.spec, folder);
  return keys;
}

}  // namespace wavetex::app
