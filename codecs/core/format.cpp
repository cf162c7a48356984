#include "codecs/core/format.hpp"

#include <algorithm>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/registry.hpp"

namespace wavetex {
namespace {

template <class Range>
std::vector<std::string_view> names_of(const Range& items) {
  std::vector<std::string_view> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

std::string suggestion(std::string_view name) {
  return name.empty() ? "" : fmt::format("; did you mean {}?", name);
}

}  // namespace

Parameter wrap_parameter() {
  return {.name = "wrap",
          .fallback = "repeat",
          .help = "How the texture will be sampled past its edges",
          .choices = {"repeat", "clamp"}};
}

Parameter quality_parameter() {
  return {.name = "quality",
          .fallback = "best",
          .help = "One quick fit of each block, or a search",
          .choices = {"realtime", "best"}};
}

Parameter mips_parameter() {
  return {
      .name = "mips",
      .fallback = "equal",
      .help = "Whether every level gets the same rate, or the levels share the total for the best picture",
      .choices = {"equal", "shared"}};
}

bool shares_mips(const Spec& spec) { return spec.given("mips") && spec.value("mips") == "shared"; }

Spec preferring_shared_mips(const Spec& spec) {
  return format_of(spec).has("mips") && !spec.given("mips") ? spec.with("mips", "shared") : spec;
}

Wrap wrap_of(const Spec& spec) { return spec.value("wrap") == "clamp" ? Wrap::clamp : Wrap::repeat; }

Quality quality_of(const Spec& spec) {
  return spec.value("quality") == "best" ? Quality::best : Quality::realtime;
}

Extent BlockLayout::grid(Extent size) const {
  const Extent blocks = block_grid(size, block);
  return {std::max(blocks.width, min_blocks), std::max(blocks.height, min_blocks)};
}

bool Format::has(std::string_view key) const {
  return std::any_of(parameters.begin(), parameters.end(),
                     [key](const Parameter& candidate) { return candidate.name == key; });
}

const Parameter& Format::parameter(std::string_view key) const {
  for (const Parameter& candidate : parameters) {
    if (candidate.name == key) return candidate;
  }
  fail(ErrorKind::usage, "unknown parameter '{}' for {}, which takes {}{}", key, name,
       parameters.empty() ? "none" : join(names_of(parameters), ", "),
       suggestion(nearest_name(key, names_of(parameters))));
}

const Format& find_format(std::string_view name) {
  for (const Format& format : all_formats()) {
    if (format.name == name) return format;
  }
  const std::string lower = to_lower(name);
  std::vector<std::string_view> known = names_of(all_formats());
  for (const Format& format : all_formats()) {
    if (format.name == lower || std::ranges::count(format.aliases, lower) > 0) return format;
    known.insert(known.end(), format.aliases.begin(), format.aliases.end());
  }
  const std::string_view nearest = nearest_name(lower, known);
  fail(ErrorKind::usage, "unknown format '{}'; the formats are {}{}", name, join(names_of(formats()), ", "),
       suggestion(nearest.empty() ? nearest : find_format(nearest).name));
}

const StandardForm* standard_form(const Spec& spec) {
  const Format& format = format_of(spec);
  return format.forms.empty() ? nullptr : &format.forms[format.form_index ? format.form_index(spec) : 0];
}

Spec sampled_spec(const Spec& spec) {
  const Format& format = format_of(spec);
  return format.unpack ? format.unpacked_spec(spec) : spec;
}

bool keeps_blocks(const Spec& spec) {
  const Format& format = format_of(spec);
  return format.keeps_blocks && format.keeps_blocks(spec);
}

std::vector<std::string_view> realtime_formats() {
  std::vector<std::string_view> names;
  for (const Format& format : formats()) {
    if (format.shader_encoder) names.push_back(format.name);
  }
  return names;
}

Wrap stored_wrap(const Spec& spec) { return spec.given("wrap") ? wrap_of(spec) : Wrap::repeat; }

std::string unreachable_rate_warning(double asked_bpp, double reached_bpp) {
  return fmt::format("{} bpp cannot be reached with this image; the nearest result has {:.3f} bpp", asked_bpp,
                     reached_bpp);
}

const Parameter* rate_control_of(const Spec& spec) {
  if (keeps_blocks(spec)) return nullptr;
  const Parameter* control = nullptr;
  for (const Parameter& parameter : format_of(spec).parameters) {
    if (parameter.kind == Parameter::Kind::rate_control && (!control || spec.given(parameter.name)))
      control = &parameter;
  }
  return control;
}

}  // namespace wavetex
