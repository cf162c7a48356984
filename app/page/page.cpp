// The page's data. gpu.js has its types.

#include "app/page/page.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "app/exporting/language.hpp"
#include "app/report/html.hpp"
#include "app/study/trial.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/sampling/planning.hpp"

namespace wavetex::app {
namespace {

using Json = nlohmann::json;

/// The spec itself first.
std::vector<Spec> settings_of(const Spec& spec) {
  std::vector<Spec> settings{spec};
  const Parameter* control = format_of(spec).plan ? rate_control_of(spec) : nullptr;
  for (const int step : {-2, -1, 1, 2}) {
    if (!control) break;
    const double own = spec.number(control->name);
    const double value = control->name == "psnr" ? own + 3 * step : own * std::pow(1.6, step);
    if (value != own && value >= control->min && value <= control->max)
      settings.push_back(spec.with(control->name, fmt::format("{:.3g}", value)));
  }
  return settings;
}

Json resource_json(const SamplerResource& resource) {
  // A browser can decode a PNG, which is half the size.
  const bool as_png = resource.format.name == standard_form(Spec())->gpu.name;
  Json json{{"uniform", "albedo_" + resource.name},
            {"format", resource.format.opengl.linear},
            {"formatName", resource.format.name},
            {"isPng", as_png},
            {"filter", filtering_names[static_cast<int>(resource.filtering)]},
            {"repeats", resource.wrap == Wrap::repeat}};
  for (int level = 0; level < std::ssize(resource.levels); ++level) {
    const Extent size = level_extent(resource.size, level);
    const Bytes& bytes = resource.levels[level];
    const std::string data =
        base64(as_png ? write_png(decode({Spec(), size, ColourSpace::srgb, {bytes}})) : bytes);
    json["levels"].push_back({{"width", size.width}, {"height", size.height}, {"data", data}});
  }
  return json;
}

Json setting_json(const Outcome& outcome, bool is_first, bool is_measured) {
  const Texture& texture = *outcome.texture;
  const SamplerPlan plan = portable_plan(texture, {.wrap = stored_wrap(texture.spec)}, ShaderLanguage::essl);
  Json json{{"spec", texture.spec.text()},
            {"isFirst", is_first},
            {"shader", translated_source(plan, "albedo_", ShaderLanguage::essl)}};
  std::size_t bytes = 0;
  for (const SamplerResource& resource : plan.resources) {
    json["resources"].push_back(resource_json(resource));
    for (const Bytes& level : resource.levels) bytes += level.size();
  }
  const double psnr = outcome.trial.on_screen().overall_psnr;
  json["bytes"] = bytes;
  json["memory"] = byte_count_text(static_cast<double>(bytes));
  json["quality"] = !is_measured ? "-" : std::isinf(psnr) ? "exact" : fmt::format("{:.2f} dB", psnr);
  return json;
}

Json format_json(const std::string& name, const Spec& spec, Json settings) {
  std::sort(settings.begin(), settings.end(),
            [](const Json& a, const Json& b) { return a["bytes"] < b["bytes"]; });
  return {{"name", name}, {"isInShader", format_of(spec).plan != nullptr}, {"settings", std::move(settings)}};
}

/// The modules as one, since a page on disk cannot import them.
std::string script() {
  std::string text;
  for (const std::string_view file : {"page/gpu.js", "page/fill_rate.js", "page/page.js"}) {
    for (const std::string_view line : split(embedded_page(file), '\n')) {
      if (!line.starts_with("import ")) text.append(line).append("\n");
    }
  }
  return text;
}

}  // namespace

std::string demo_page(const SourceImage& source, std::span<const Spec> specs, const EncodeOptions& watch) {
  const Extent size = source.image.size();
  if (std::max(size.width, size.height) > largest_page_side) {
    fail(ErrorKind::too_large,
         "it is {}x{}, and a page takes up to {} texels a side, as every browser does; scale it down or crop "
         "it",
         size.width, size.height, largest_page_side);
  }
  if (!source.hdr_levels.empty() || std::ranges::any_of(specs, is_hdr))
    fail(ErrorKind::unsupported, "a page shows 8-bit textures, not HDR");
  EncodeOptions options = source.described(watch);
  options.mips = true;
  Json formats = Json::array();
  if (source.stored && !format_of(source.stored->spec).exact) {
    formats.push_back(
        format_json(source.stored->spec.name() + " (the file)", source.stored->spec,
                    Json::array({setting_json(stored_outcome(source), true, source.has_original)})));
  }
  for (const Spec& spec : specs) {
    Json settings = Json::array();
    for (const Spec& setting : settings_of(spec))
      settings.push_back(setting_json(try_format(source.image, preferring_shared_mips(setting), options),
                                      setting == spec, true));
    formats.push_back(format_json(spec.name(), spec, std::move(settings)));
  }
  formats.push_back(
      format_json("original", Spec(),
                  Json::array({setting_json(try_format(source.image, Spec(), options), true, true)})));

  const std::string title = to_utf8(from_utf8(source.name).filename());
  const Json data{{"title", title},
                  {"width", size.width},
                  {"height", size.height},
                  {"isAlphaData", source.description.alpha == Alpha::data},
                  {"formats", std::move(formats)},
                  {"scenes",
                   {{"flat", {shader_source("scenes/screen.vert"), shader_source("scenes/flat.frag")}},
                    {"tunnel", {shader_source("scenes/tunnel.vert"), shader_source("scenes/tunnel.frag")}}}}};
  // With no < in it, nothing in a file's name can end the element that holds the data.
  const std::string json =
      replace_all(data.dump(-1, ' ', false, Json::error_handler_t::replace), "<", "\\u003c");
  const auto parts = split(embedded_page("page/page.html"), '$');
  return fmt::format("{}{}{}{}{}", parts.at(0), json, parts.at(1), script(), parts.at(2));
}

}  // namespace wavetex::app
