#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "codecs/core/fail.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {
namespace {

void check_value(const Format& format, const Parameter& parameter, std::string_view value) {
  if (parameter.kind == Parameter::Kind::choice) {
    if (std::find(parameter.choices.begin(), parameter.choices.end(), value) != parameter.choices.end())
      return;
    fail(ErrorKind::usage, "{}: {} must be one of {}, not '{}'", format.name, parameter.name,
         join(parameter.choices, ", "), value);
  }
  const bool whole = parameter.kind == Parameter::Kind::integer;
  const std::optional<double> number = parse_number(value);
  if (!number || *number < parameter.min || *number > parameter.max ||
      (whole && *number != std::floor(*number))) {
    fail(ErrorKind::usage, "{}: {} must be a {}number from {} to {}, not '{}'", format.name, parameter.name,
         whole ? "whole " : "", parameter.min, parameter.max, value);
  }
}

/// If the format lacks the key, and a format whose name starts alike has it, says what the spec should be.
void suggest_sibling(const Format& format, std::string_view key, std::string_view settings) {
  if (format.has(key)) return;
  for (const Format& other : formats()) {
    if (other.name.starts_with(format.name) && other.has(key)) {
      fail(ErrorKind::usage, "unknown parameter '{}' for {}; did you mean {}:{}?", key, format.name,
           other.name, settings);
    }
  }
}

}  // namespace

Spec::Spec(std::string_view text) {
  const std::size_t colon = text.find(':');
  const Format& format = find_format(trim(text.substr(0, colon)));
  name_ = format.name;
  if (colon == std::string_view::npos) return;

  std::string_view control;
  const std::string settings = to_lower(text.substr(colon + 1));
  for (const std::string_view setting : split(settings, ',')) {
    const std::size_t equals = setting.find('=');
    const std::string_view key = trim(setting.substr(0, equals));
    suggest_sibling(format, key, settings);
    const Parameter& parameter = format.parameter(key);
    if (equals == std::string_view::npos)
      fail(ErrorKind::usage, "{}: {} needs a value", name_, parameter.name);
    if (given(parameter.name)) fail(ErrorKind::usage, "{}: {} is given twice", name_, parameter.name);
    if (parameter.kind == Parameter::Kind::rate_control) {
      if (!control.empty()) {
        fail(ErrorKind::usage, "{}: {} and {} both set the rate; give only one", name_, control,
             parameter.name);
      }
      control = parameter.name;
    }
    const std::string_view value = trim(setting.substr(equals + 1));
    check_value(format, parameter, value);
    given_.emplace_back(parameter.name, value);
  }
  if (format.check_spec) format.check_spec(*this);
}

std::string Spec::text() const {
  std::string result = name_;
  char separator = ':';
  for (const auto& setting : given_)
    result += fmt::format("{}{}={}", std::exchange(separator, ','), setting.first, setting.second);
  return result;
}

bool Spec::given(std::string_view key) const {
  return std::any_of(given_.begin(), given_.end(),
                     [key](const auto& setting) { return setting.first == key; });
}

std::string Spec::value(std::string_view key) const {
  for (const auto& setting : given_) {
    if (setting.first == key) return setting.second;
  }
  const Format& format = find_format(name_);
  const std::string_view fallback = format.parameter(key).fallback;
  for (const Parameter& other : format.parameters) {
    if (other.name == fallback) return value(fallback);
  }
  return std::string(fallback);
}

double Spec::number(std::string_view key) const {
  const std::optional<double> result = parse_number(value(key));
  if (!result) fail(ErrorKind::usage, "{}: {} is not a number", name_, key);
  return *result;
}

Spec Spec::with(std::string_view key, std::string_view value) const {
  const Format& format = find_format(name_);
  const Parameter& parameter = format.parameter(key);
  check_value(format, parameter, value);
  const auto replaced = [&](const auto& setting) {
    return setting.first == key || (parameter.kind == Parameter::Kind::rate_control &&
                                    format.parameter(setting.first).kind == Parameter::Kind::rate_control);
  };
  Spec result = *this;
  auto slot = std::find_if(result.given_.begin(), result.given_.end(), replaced);
  if (slot == result.given_.end()) slot = result.given_.emplace(slot);
  *slot = {std::string(key), std::string(value)};
  // The setting that was chosen last wins, as among rate controls.
  if (parameter.kind != Parameter::Kind::rate_control && keeps_blocks(result)) {
    std::erase_if(result.given_, [&](const auto& setting) {
      return format.parameter(setting.first).kind == Parameter::Kind::rate_control;
    });
  }
  if (format.check_spec) format.check_spec(result);
  return result;
}

}  // namespace wavetex
