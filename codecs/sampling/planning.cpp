#include "codecs/sampling/planning.hpp"

#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex {
namespace {

bool is_sampled_natively(const Spec& spec, const PlanOptions& options) {
  return !options.can_sample || options.can_sample(standard_form(spec)->gpu);
}

}  // namespace

Texture resident_levels(const Texture& texture, const PlanOptions& options) {
  const int stored = static_cast<int>(texture.levels.size());
  return some_levels(texture, options.first_level,
                     uses_mips(options.filtering) ? stored - options.first_level : 1);
}

SamplerPlan plan_sampler(const Texture& texture, const PlanOptions& options) {
  check(texture);
  const Format& format = format_of(texture.spec);
  if (format.unpack) return plan_sampler(unpack(texture), options);
  PlanOptions possible = options;
  possible.first_level = std::clamp(options.first_level, 0, static_cast<int>(texture.levels.size()) - 1);
  possible.linear_light = options.linear_light && texture.colour_space == ColourSpace::srgb;
  if (format.plan) possible.filtering = std::min(options.filtering, Filtering::trilinear);
  SamplerPlan plan = format.plan ? format.plan(texture, possible)
                                 : plan_hardware(resident_levels(texture, possible), possible);
  plan.glsl = described(std::move(plan.glsl), texture.description, is_hdr(texture.spec));
  plan.linear_light = possible.linear_light;
  return plan;
}

std::string followed_by(std::string glsl, std::string_view step, const std::string& wrapper) {
  return replace_all(std::move(glsl), "TEX_sample(", fmt::format("TEX_sample_{}(", step)) + wrapper;
}

std::string described(std::string glsl, const Description& description, bool hdr) {
  const bool premultiplied = description.alpha == Alpha::premultiplied;
  if (description.swizzle == no_swizzle && !premultiplied) return glsl;
  std::vector<std::string> channels;
  for (const char source : description.swizzle)
    channels.push_back(source == '1'                    ? "1.0"
                       : source == '0' || source == 'z' ? "0.0"
                                                        : fmt::format("stored.{}", source));
  return followed_by(std::move(glsl), "stored",
                     fmt::format("#define TEX_SWIZZLED vec4({})\n", join(channels, ", ")) +
                         glsl_define("REBUILDS_Z", description.swizzle[2] == 'z') +
                         glsl_define("PREMULTIPLIED", premultiplied) + glsl_define("HDR", hdr) +
                         shader_source("samplers/described.glsl"));
}

std::string SamplerPlan::source(std::string_view prefix, std::string_view first_binding,
                                Constants where) const {
  std::string text;
  for (std::size_t i = 0; i < resources.size(); ++i) {
    text += fmt::format("layout(binding = {} + {}) uniform {} TEX_{};\n", first_binding, i,
                        resources[i].is_buffer() ? "highp usamplerBuffer" : "sampler2D", resources[i].name);
  }
  if (!constants.empty() && where == Constants::uniform_block) {
    text += "#define TEX_SHARED_PROGRAM\n";
    text += fmt::format(
        "layout(std140, binding = {} + {}) uniform TEX_Constants {{ uvec4 TEX_constants[{}]; }};\n",
        first_binding, resources.size(), constants.size());
  } else if (!constants.empty()) {
    std::vector<std::string> words;
    for (const Word& word : constants)
      words.push_back(
          fmt::format("uvec4({:#x}u, {:#x}u, {:#x}u, {:#x}u)", word[0], word[1], word[2], word[3]));
    text += fmt::format("const uvec4 TEX_constants[] = uvec4[](\n    {});\n", join(words, ",\n    "));
  }
  return replace_all(text + glsl, "TEX_", prefix);
}

SamplerPlan shader_plan(Extent size, std::size_t levels, const PlanOptions& options) {
  SamplerPlan plan{
      .glsl = glsl_define("NEAREST", options.filtering == Filtering::nearest) +
              glsl_define("CLAMP", options.wrap == Wrap::clamp) + glsl_define("MIPS", levels > 1) +
              glsl_define("LINEAR_LIGHT", options.linear_light) + shader_source("samplers/common.glsl"),
      .decodes_in_shader = true};
  const auto as_float = [](auto value) { return static_cast<float>(value); };
  add_constants(plan, std::array{size.width, size.height, 0, 0});
  add_constants(plan, std::array{as_float(size.width), as_float(size.height), as_float(levels - 1), 0.0F});
  return plan;
}

std::string glsl_define(std::string_view name, int value) {
  return fmt::format("#define TEX_{} {}\n", name, value);
}

int add_constant_bytes(SamplerPlan& plan, ByteSpan bytes) {
  const std::size_t first = plan.constants.size();
  plan.constants.resize(first + ceil_div(bytes.size(), sizeof(Word)));
  std::memcpy(&plan.constants[first], bytes.data(), bytes.size());
  return static_cast<int>(first);
}

SamplerResource hardware_texture(std::string name, Texture texture, const PlanOptions& options) {
  if (!is_sampled_natively(texture.spec, options) && is_hdr(texture.spec)) {
    std::vector<HdrImage> levels(texture.levels.size());
    for (int level = 0; level < std::ssize(levels); ++level)
      levels[level] = format_of(texture.spec).decode_hdr(texture, level);
    texture = uncompressed_hdr_texture(levels);
  } else if (!is_sampled_natively(texture.spec, options)) {
    for (int level = 0; level < std::ssize(texture.levels); ++level)
      texture.levels[level] = encode(format_of(texture.spec).decode(texture, level), Spec()).levels[0];
    texture.spec = Spec();
  }
  const GpuFormat& format = standard_form(texture.spec)->gpu;
  return {std::move(name),
          format,
          texture.size,
          std::move(texture.levels),
          options.filtering,
          options.wrap,
          options.linear_light && format.opengl.srgb != 0};
}

std::string hardware_glsl(bool has_mips, Channels channels) {
  return glsl_define("TRILINEAR", has_mips) + glsl_define("GREY", channels == Channels::grey) +
         shader_source("samplers/driver.glsl");
}

SamplerPlan plan_hardware(Texture texture, const PlanOptions& options) {
  SamplerPlan plan{hardware_glsl(texture.levels.size() > 1, format_of(texture.spec).channels)};
  plan.stand_in = !is_sampled_natively(texture.spec, options);
  plan.resources.push_back(hardware_texture("texture", std::move(texture), options));
  if (plan.resources[0].format.name.find("_SNORM") != std::string::npos)
    plan.glsl = followed_by(std::move(plan.glsl), "signed", shader_source("samplers/signed.glsl"));
  if (options.linear_light && !plan.resources[0].srgb)
    plan.glsl = followed_by(std::move(plan.glsl), "encoded", shader_source("samplers/decode_srgb.glsl"));
  return plan;
}

SamplerResource data_buffer(std::string name, int element_words, Bytes bytes) {
  const GpuFormat format =
      element_words == 1
          ? GpuFormat{.name = "R32_UINT", .vulkan = {98}, .dxgi = {42}, .opengl = {0x8236}, .block_bytes = 4}
      : element_words == 2 ? GpuFormat{.name = "R32G32_UINT",
                                       .vulkan = {101},
                                       .dxgi = {17},
                                       .opengl = {0x823C},
                                       .block_bytes = 8}
                           : GpuFormat{.name = "R32G32B32A32_UINT",
                                       .vulkan = {107},
                                       .dxgi = {3},
                                       .opengl = {0x8D70},
                                       .block_bytes = 16};
  SamplerResource buffer{std::move(name), format};
  bytes.resize(round_up<std::size_t>(std::max<std::size_t>(bytes.size(), 1), format.block_bytes));
  buffer.levels.push_back(std::move(bytes));
  return buffer;
}

GpuFormat byte_format(int channels) {
  return channels == 1
             ? GpuFormat{.name = "R8_UNORM",
                         .vulkan = {9},
                         .dxgi = {61},
                         .opengl = {0x8229},
                         .block_bytes = 1}
             : GpuFormat{
                   .name = "R8G8_UNORM", .vulkan = {16}, .dxgi = {49}, .opengl = {0x822B}, .block_bytes = 2};
}

}  // namespace wavetex
