#include "codecs/image/description.hpp"

#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/deep.hpp"

namespace wavetex {
namespace {

template <class Predicate>
std::string formats_where(Predicate wanted) {
  std::vector<std::string_view> names;
  for (const Format& format : formats()) {
    if (wanted(format)) names.push_back(format.name);
  }
  return join(names, ", ");
}

bool keeps_16_bits(const Format& format) { return format.exact && format.source_bits >= 16; }

}  // namespace

Description settled(Description description, ImageView image, ColourSpace colour_space) {
  if (!description.role) {
    description.role = is_normal_map(image)                ? Role::normal
                       : colour_space == ColourSpace::srgb ? Role::colour
                                                           : Role::data;
  }
  if (!description.alpha) {
    description.alpha = !has_alpha(image)                  ? Alpha::none
                        : description.role == Role::colour ? Alpha::opacity
                                                           : Alpha::data;
  }
  return description;
}

bool holds_alpha(const Spec& spec, Alpha alpha) {
  if (keeps_blocks(spec)) return holds_alpha(sampled_spec(spec), alpha);
  const Format& format = format_of(spec);
  if (alpha == Alpha::none || format.channels == Channels::rgba) return true;
  const StandardForm* form = standard_form(spec);
  return alpha == Alpha::cutout && format.holds_cutout && !(form && form->opaque);
}

void require_holds_alpha(const Spec& spec, Alpha alpha) {
  if (holds_alpha(spec, alpha)) return;
  fail(ErrorKind::unsupported, "{} cannot hold {} alpha; use {}", spec.text(),
       alpha_names[static_cast<std::size_t>(alpha)],
       formats_where([alpha](const Format& format) { return holds_alpha(Spec(format.name), alpha); }));
}

std::vector<std::string> encoding_losses(const Spec& spec, const Description& description, bool has_alpha,
                                         const EncodeOptions& options) {
  const Format& format = format_of(spec);
  std::vector<std::string> losses;
  if (has_alpha && !holds_alpha(spec, description.alpha == Alpha::cutout ? Alpha::cutout : Alpha::opacity)) {
    losses.push_back(
        description.alpha == Alpha::data
            ? fmt::format("{} stores no alpha, so the image's fourth channel is lost", format.name)
            : alpha_warning(format));
  }
  if (!options.deep_levels.empty() && !keeps_16_bits(format) && needs_16_bits(options.deep_levels[0])) {
    losses.push_back(fmt::format(
        "the image has 16 bits a channel, and {} {}; {} keeps that precision", format.name,
        format.source_bits > 8 || is_hdr(spec) ? "encodes from them but stores fewer" : "takes 8 bits",
        formats_where(keeps_16_bits)));
  }
  const int derived = options.mips && format.derived_mips ? format.derived_mips(spec, has_alpha).count : 0;
  const auto warn_of_derived = [&](std::string_view consequence) {
    losses.push_back(fmt::format("{} derives its mips down to level {} from level 0, so {}", format.name,
                                 derived, consequence));
  };
  if (derived > 0 && !options.own_mips.empty()) warn_of_derived("the image's own mips are replaced there");
  if (derived > 0 && has_alpha && description.alpha == Alpha::cutout)
    warn_of_derived("the cut-out's coverage is not kept there");
  return losses;
}

}  // namespace wavetex
