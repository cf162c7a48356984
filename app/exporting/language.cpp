#include "app/exporting/language.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <utility>

#include "app/exporting/translators.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/sampling/planning.hpp"

namespace wavetex::app {
namespace {

/// The entry point's variables start with this, and so do the translator's own structs for them.
constexpr std::string_view entry_mark = "SPIRV_Cross_";

/// The translator needs a whole shader. With constant parameters, `sample` takes its arguments by value.
std::string whole_shader(SamplerPlan plan, std::string_view prefix, ShaderLanguage language) {
  std::string text = "#version 450\n" + glsl_define("ESSL", language == ShaderLanguage::essl) +
                     shader_source("samplers/portable.glsl");
  for (std::size_t i = 0; i < plan.resources.size(); ++i) {
    text += fmt::format("layout(binding = {}) uniform {}sampler2D TEX_{};\n", i,
                        holds_integers(plan.resources[i]) ? "u" : "", plan.resources[i].name);
  }
  plan.resources.clear();
  plan.glsl = followed_by(
      std::move(plan.glsl), "texture",
      fmt::format("vec4 TEX_sample(const vec2 uv, const vec2 uv_across, const vec2 uv_down) {{\n"
                  "  return TEX_sample_texture(uv, uv_across, uv_down);\n}}\n"
                  "layout(location = 0) in vec2 {0}uv;\nlayout(location = 0) out vec4 {0}colour;\n"
                  "void main() {{ {0}colour = TEX_sample({0}uv, {0}uv, {0}uv); }}\n",
                  entry_mark));
  return replace_all(text, "TEX_", prefix) + plan.source(prefix);
}

std::string without_entry_point(std::string_view shader) {
  std::string text;
  bool is_in_struct = false;
  for (const std::string_view line : split(shader, '\n')) {
    if (line.starts_with("void main(") || line.starts_with("void frag_main(")) break;
    const bool is_entry = line.find(entry_mark) != std::string_view::npos;
    const bool is_dropped =
        is_in_struct || is_entry || line.starts_with("#version") || line.starts_with("precision ");
    is_in_struct = (is_in_struct && line != "};") || (is_entry && line.starts_with("struct"));
    if (!is_dropped && !(line.empty() && (text.empty() || text.ends_with("\n\n"))))
      text.append(line).append("\n");
  }
  return text;
}

/// The translator's own names, such as `_12` and `spvUnpackHalf2x16`, would clash with another texture's.
std::string with_own_names(std::string_view text, std::string_view prefix) {
  const auto is_of_name = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
  std::string renamed;
  for (auto at = text.begin(); at != text.end();) {
    const auto end = is_of_name(*at) ? std::find_if_not(at, text.end(), is_of_name) : at + 1;
    const std::string_view word(at, end);
    at = end;
    if (word.size() > 1 && word[0] == '_' &&
        word.find_first_not_of("0123456789", 1) == std::string_view::npos) {
      renamed += fmt::format("{}t{}", prefix, word.substr(1));
    } else if (word.starts_with("spv") && !word.starts_with(prefix)) {
      renamed += fmt::format("{}{}", prefix, word);
    } else {
      renamed += word;
    }
  }
  return renamed;
}

}  // namespace

bool holds_integers(const SamplerResource& resource) { return resource.format.name.ends_with("_UINT"); }

SamplerPlan portable_plan(const Texture& texture, PlanOptions options, ShaderLanguage language) {
  if (language == ShaderLanguage::essl && format_of(texture.spec).plan)
    options.can_sample = [](const GpuFormat& format) { return format.block.area() == 1; };
  SamplerPlan plan = plan_sampler(texture, options);
  for (SamplerResource& resource : plan.resources) {
    if (!resource.is_buffer()) continue;
    const std::size_t texels = resource.levels[0].size() / resource.format.block_bytes;
    // About square, with a power of two a row, so that a shift and a mask find a texel.
    const int row_bits = ceil_div(static_cast<int>(std::bit_width(texels - 1)), 2);
    if (1 << row_bits > max_side)
      fail(ErrorKind::too_large, "its data does not fit a texture of {0}x{0}", max_side);
    resource.size = {1 << row_bits, static_cast<int>(ceil_div(texels, std::size_t{1} << row_bits))};
    resource.levels[0].resize(resource.size.area() * resource.format.block_bytes);
    resource.filtering = Filtering::nearest;
    resource.wrap = Wrap::clamp;
    plan.glsl = fmt::format(
                    "uvec4 TEX_{0}_at(int index) {{ return texelFetch(TEX_{0}, ivec2(index & {1}, index >> "
                    "{2}), 0); }}\n",
                    resource.name, resource.size.width - 1, row_bits) +
                replace_all(std::move(plan.glsl), fmt::format("texelFetch(TEX_{}, ", resource.name),
                            fmt::format("TEX_{}_at(", resource.name));
  }
  return plan;
}

std::string translated_source(const SamplerPlan& plan, std::string_view prefix, ShaderLanguage language) {
  std::string text = with_own_names(
      without_entry_point(translate_fragment_shader(whole_shader(plan, prefix, language), language)), prefix);
  // Unity pairs a sampler state with its texture by this name.
  for (const SamplerResource& resource : plan.resources) {
    const std::string name = std::string(prefix) + resource.name;
    if (holds_integers(resource))
      text = replace_all(std::move(text), fmt::format("SamplerState _{}_sampler;\n", name), "");
    text = replace_all(std::move(text), fmt::format("_{}_sampler", name), fmt::format("sampler{}", name));
  }
  return text;
}

}  // namespace wavetex::app
