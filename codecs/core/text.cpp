#include "codecs/core/text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <system_error>

#include "codecs/core/fmt.hpp"

namespace wavetex {

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (;;) {
    const std::size_t end = text.find(separator);
    pieces.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string to_lower(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size()) {
    result.append(text, done, at - done).append(to);
  }
  return result.append(text, done);
}

std::optional<double> parse_number(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result parsed = std::from_chars(text.data(), end, value);
  if (parsed.ec != std::errc{} || parsed.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string printable(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (static_cast<unsigned char>(letter) < 0x20 || letter == 0x7f) letter = '?';
  }
  return result;
}

std::string_view nearest_name(std::string_view word, std::span<const std::string_view> names) {
  // The edit distance, in which two letters that have changed places count once.
  const auto edits_to = [word](std::string_view name) {
    std::vector<std::vector<std::size_t>> edits(word.size() + 1, std::vector<std::size_t>(name.size() + 1));
    for (std::size_t i = 0; i <= word.size(); ++i) {
      for (std::size_t j = 0; j <= name.size(); ++j) {
        edits[i][j] = i == 0 || j == 0
                          ? i + j
                          : std::min({edits[i - 1][j] + 1, edits[i][j - 1] + 1,
                                      edits[i - 1][j - 1] + (word[i - 1] == name[j - 1] ? 0 : 1)});
        if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1])
          edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
      }
    }
    return edits.back().back();
  };
  constexpr std::size_t longest_word = 64;
  if (names.empty() || word.size() > longest_word) return {};
  const std::string_view nearest = *std::ranges::min_element(names, {}, edits_to);
  return edits_to(nearest) <= std::max<std::size_t>(1, word.size() / 3) ? nearest : std::string_view();
}

std::string byte_count_text(double bytes) {
  if (bytes < 1024) return fmt::format("{:.0f} B", bytes);
  if (bytes < 1024 * 1024) return fmt::format("{:.1f} KiB", bytes / 1024);
  return fmt::format("{:.2f} MiB", bytes / (1024 * 1024));
}

}  // namespace wavetex
