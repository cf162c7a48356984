#include "app/flag_values.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/registry.hpp"

namespace wavetex::app {

std::string formats_help() {
  std::string text = "Formats, given as -f name[:key=value,...]:\n";
  for (const Format& format : formats()) {
    text += fmt::format("  {:<10}{}\n", format.name, format.summary);
    if (!format.aliases.empty()) text += fmt::format("{:12}Also called {}\n", "", join(format.aliases, ", "));
    for (const Parameter& parameter : format.parameters) {
      const std::string range = parameter.choices.empty()
                                    ? fmt::format("{} to {}", parameter.min, parameter.max)
                                    : join(parameter.choices, "|");
      text += fmt::format("{:12}{}={} ({})\n{:16}{}\n", "", parameter.name, parameter.fallback, range, "",
                          parameter.help);
    }
  }
  text += "\nFormats of other encoders, which are opened and compared, but not encoded:\n";
  for (const Format& format : decode_only_formats())
    text += fmt::format("  {:<12}{}\n", format.name, format.summary);
  text += "\nScenes, given as --scene name:\n";
  for (const SceneInfo& scene : scenes()) text += fmt::format("  {:<12}{}\n", scene.name, scene.summary);
  return text + "\nExit status: 0 done, 1 bad input or failed I/O, 2 wrong usage, 3 no usable OpenGL.";
}

Extent parse_size(std::string_view flag, const std::string& text) {
  const auto sides = split(text, 'x');
  const auto side = [&](std::size_t i) {
    const double value = sides.size() == 2 ? parse_number(sides[i]).value_or(0) : 0;
    if (value < 1 || value > max_side || value != std::floor(value))
      fail(ErrorKind::usage, "{} must be WxH with sides from 1 to {}, not '{}'", flag, max_side, text);
    return static_cast<int>(value);
  };
  return {side(0), side(1)};
}

double parse_amount(std::string_view flag, const std::string& text, bool is_size) {
  const std::size_t digits = is_size ? std::min(text.find_first_of("bBkKmMgG"), text.size()) : text.size();
  const std::string unit = to_lower(text.substr(digits));
  const std::optional<double> number = parse_number(trim(text.substr(0, digits)));
  const std::size_t power = unit.empty() ? 0 : std::string_view("bkmg").find(unit[0]);
  const bool known_unit = unit.size() < 2 || unit.substr(1) == "b" || unit.substr(1) == "ib";
  if (!number || *number < 0 || !known_unit)
    fail(ErrorKind::usage, "{} must be {}, not '{}'", flag,
         is_size ? "a size such as 200K or 1.5M" : "a number from 0 up", text);
  return std::ldexp(*number, 10 * static_cast<int>(power));
}

void parse_alpha(const std::string& text, Overrides& overrides) {
  const auto parts = split(text, ':');
  const std::optional<double> cutoff = parts.size() == 2 ? parse_number(parts[1]) : overrides.cutoff;
  const bool is_cutout = parts[0] == "cutout" && parts.size() <= 2 && cutoff > 0 && cutoff <= 1;
  if (!is_cutout && text != "opacity" && text != "data")
    fail(ErrorKind::usage,
         "--alpha must be opacity, data, cutout, or cutout:THRESHOLD with a threshold above 0 and up to 1, "
         "not '{}'",
         text);
  overrides.alpha = is_cutout ? Alpha::cutout : text == "data" ? Alpha::data : Alpha::opacity;
  overrides.cutoff = static_cast<float>(cutoff.value_or(overrides.cutoff));
}

}  // namespace wavetex::app
