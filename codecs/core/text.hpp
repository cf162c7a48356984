#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace wavetex {

/// Keeps empty pieces.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::string_view trim(std::string_view text);
/// ASCII letters only.
[[nodiscard]] std::string to_lower(std::string_view text);
[[nodiscard]] std::string replace_all(std::string text, std::string_view from, std::string_view to);
/// The whole of `text` as a finite number, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
/// `text` with control characters replaced, so that a message stays one harmless line.
[[nodiscard]] std::string printable(std::string_view text);
/// The one of `names` that `word` is most likely a slip for; empty if none is near.
[[nodiscard]] std::string_view nearest_name(std::string_view word, std::span<const std::string_view> names);
/// Such as "96.0 KiB".
[[nodiscard]] std::string byte_count_text(double bytes);

template <class Range>
[[nodiscard]] std::string join(const Range& pieces, std::string_view separator) {
  std::string result;
  bool first = true;
  for (const auto& piece : pieces) {
    if (!first) result += separator;
    result += piece;
    first = false;
  }
  return result;
}

}  // namespace wavetex
