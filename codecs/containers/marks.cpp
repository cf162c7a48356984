#include "codecs/containers/marks.hpp"

#include <algorithm>

#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"

namespace wavetex {
namespace {

template <class Enum, std::size_t Count>
bool read_name(const std::array<std::string_view, Count>& names, std::string_view name,
               std::optional<Enum>& to) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) to = static_cast<Enum>(found - names.begin());
  return found != names.end();
}

bool read_mark(std::string_view key, std::string_view value, Description& description) {
  if (key == "role") return read_name(role_names, value, description.role);
  if (key == "alpha") return read_name(alpha_names, value, description.alpha);
  const std::optional<Swizzle> swizzle = parse_swizzle(value);
  const double number = parse_number(value).value_or(-1);
  if (key == "swizzle" && swizzle) {
    description.swizzle = *swizzle;
  } else if (key == "cutoff" && number >= 0 && number <= 1) {
    description.cutoff = static_cast<float>(number);
  } else if (key == "primaries" && number >= 0 && number <= UINT8_MAX) {
    description.primaries = static_cast<std::uint8_t>(number);
  } else {
    return false;
  }
  return true;
}

/// Whether a program that ignores the swizzle finds some stored value in the wrong place.
bool moves_channels(Swizzle swizzle, Channels channels) {
  if (channels == Channels::grey)
    return text_of(swizzle) != "rrr1" && text_of(swizzle) != "r001" && swizzle != no_swizzle;
  if (channels == Channels::rg && (swizzle == normal_in_rg || text_of(swizzle) == "rg01")) return false;
  return swizzle != no_swizzle;
}

}  // namespace

std::optional<Swizzle> parse_swizzle(std::string_view text) {
  Swizzle swizzle{};
  if (text.size() != swizzle.size()) return std::nullopt;
  for (std::size_t c = 0; c < swizzle.size(); ++c) {
    if (std::string_view(c == 2 ? "rgba01z" : "rgba01").find(text[c]) == std::string_view::npos)
      return std::nullopt;
    swizzle[c] = text[c];
  }
  return swizzle;
}

void check_description(const Description& description, ErrorKind kind) {
  if (!parse_swizzle(text_of(description.swizzle)))
    fail(kind, "'{}' is not a swizzle", printable(text_of(description.swizzle)));
  const bool in_range = description.cutoff >= 0 && description.cutoff <= 1;
  if (!in_range) fail(kind, "the alpha cutoff {} is not from 0 to 1", description.cutoff);
}

Description marks_of(const Texture& texture) {
  Description marks = texture.description;
  const bool implies_colour = texture.colour_space == ColourSpace::srgb || is_hdr(texture.spec);
  if (marks.role == (implies_colour ? Role::colour : Role::data)) marks.role.reset();
  if (marks.alpha == Alpha::none || marks.alpha == Alpha::opacity) marks.alpha.reset();
  if (marks.alpha != Alpha::cutout) marks.cutoff = Description{}.cutoff;
  return marks;
}

std::string marks_text(const Description& marks, bool with_srgb) {
  std::vector<std::string> words;
  if (marks.role) words.push_back(fmt::format("role={}", role_names[static_cast<int>(*marks.role)]));
  if (marks.alpha) words.push_back(fmt::format("alpha={}", alpha_names[static_cast<int>(*marks.alpha)]));
  if (marks.alpha == Alpha::cutout) words.push_back(fmt::format("cutoff={}", marks.cutoff));
  if (marks.swizzle != no_swizzle) words.push_back(fmt::format("swizzle={}", text_of(marks.swizzle)));
  if (marks.primaries != srgb_primaries) words.push_back(fmt::format("primaries={}", marks.primaries));
  if (with_srgb) words.emplace_back("srgb");
  return join(words, " ");
}

void read_marks_text(std::string_view text, Description& description, ColourSpace& colour_space,
                     std::vector<std::string>& warnings) {
  std::vector<std::string_view> unknown;
  for (const std::string_view word : split(text, ' ')) {
    const std::vector<std::string_view> sides = split(word, '=');
    if (word == "srgb") {
      colour_space = ColourSpace::srgb;
    } else if (!word.empty() && (sides.size() != 2 || !read_mark(sides[0], sides[1], description))) {
      unknown.push_back(word);
    }
  }
  constexpr std::size_t most_shown = 80;
  if (!unknown.empty()) {
    warnings.push_back(fmt::format("'{}' in its description is not understood, and is ignored",
                                   printable(join(unknown, " ").substr(0, most_shown))));
  }
}

void warn_of_marks(const Description& marks, Fate fate, const Spec& spec, std::string_view container,
                   const SaveOptions& options) {
  if (!options.on_warning) return;
  const auto warn = [&](const std::string& mark, bool spoils_picture) {
    if (fate == Fate::lost) {
      options.on_warning(fmt::format("{} has no mark for {}, which is left out{}; .ktx2 keeps it", container,
                                     mark, spoils_picture ? ", so the picture will look wrong" : ""));
    } else if (spoils_picture) {
      options.on_warning(
          fmt::format("{} has no mark for {}; wavetex keeps it in a key of its own, but in other programs "
                      "the picture will "
                      "look wrong; .ktx2 has a mark for it",
                      container, mark));
    }
  };
  const Format& format = format_of(spec);
  if (marks.swizzle != no_swizzle)
    warn(fmt::format("the swizzle {}", text_of(marks.swizzle)),
         moves_channels(marks.swizzle, format.channels));
  if (marks.alpha == Alpha::premultiplied) warn("premultiplied alpha", true);
  if (marks.alpha == Alpha::cutout) warn(fmt::format("the alpha cutoff of {}", marks.cutoff), false);
  if (marks.alpha == Alpha::data) warn("alpha that is data", false);
  if (marks.primaries != srgb_primaries) warn(fmt::format("the colour primaries {}", marks.primaries), true);
  // Colour in a format that is always linear is the format's doing, and no news about the container.
  const bool always_linear = colour_space_for(format, ColourSpace::srgb) == ColourSpace::linear;
  if (marks.role && (marks.role != Role::colour || !always_linear))
    warn(fmt::format("the role '{}'", role_names[static_cast<int>(*marks.role)]), false);
}

}  // namespace wavetex
