#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "assets/models/encodings.hpp"
#include "assets/models/obj/obj.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {

std::string to_plain_text(ByteSpan file) {
  std::string text = model_text(file);
  for (std::size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1))
    text[at] = text[at + 1] == '\n' ? ' ' : '\n';
  for (std::size_t at = text.find("\xEF\xBB\xBF"); at != std::string::npos;
       at = text.find("\xEF\xBB\xBF", at))
    text.replace(at, 3, "   ");
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 1)) {
    const std::size_t end = text.find_first_not_of(" \t", at + 1);
    if (end == std::string::npos || text[end] != '\n') continue;
    // A comment that ends in a Windows folder does not swallow the next line.
    const std::size_t start = text.rfind('\n', at) + 1;
    if (std::string_view(text).substr(start, at - start).find('#') == std::string_view::npos)
      text[at] = text[end] = ' ';
  }
  return text;
}

std::string plain_numbers(std::string_view numbers) {
  std::string plain(numbers.substr(0, numbers.find('#')));
  plain.resize(numbers.size(), ' ');
  bool has_point = false;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    if (plain[i] == ',') plain[i] = i + 1 == plain.size() || plain[i + 1] <= ' ' ? ' ' : '.';
    if (plain[i] == '.' && has_point && numbers.find(',') != std::string_view::npos)
      fail(ErrorKind::corrupt, "the numbers '{}' are parted by commas; put spaces between them",
           printable(trim(numbers).substr(0, 60)));
    has_point = plain[i] == '.' || (has_point && plain[i] > ' ');
  }
  return plain;
}

std::string_view take_word(std::string_view& rest) {
  const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
  rest = trim(rest.substr(word.size()));
  return word;
}

std::optional<float> leading_number(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  float number = 0;
  const bool is_read = std::from_chars(word.data(), word.data() + word.size(), number).ec == std::errc();
  return is_read && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

}  // namespace wavetex::obj
