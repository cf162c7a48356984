#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "assets/models/obj/obj.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {
namespace {

void append_utf8(std::string& text, char32_t letter) {
  const int extra = letter < 0x80 ? 0 : letter < 0x800 ? 1 : letter < 0x10000 ? 2 : 3;
  text += static_cast<char>(extra == 0 ? letter : (0xFF80U >> extra & 0xFF) | letter >> 6 * extra);
  for (int i = extra - 1; i >= 0; --i) text += static_cast<char>(0x80 | (letter >> 6 * i & 63));
}

std::string from_utf16(ByteSpan file, bool big_endian) {
  std::string text;
  char32_t high = 0;
  for (std::size_t i = 0; i + 1 < file.size(); i += 2) {
    const auto unit =
        static_cast<char32_t>(big_endian ? file[i] << 8 | file[i + 1] : file[i + 1] << 8 | file[i]);
    if (unit >> 10 == 0x36) {
      high = unit & 0x3FF;
    } else {
      append_utf8(text, unit >> 10 == 0x37 ? 0x10000 + (high << 10 | (unit & 0x3FF)) : unit);
    }
  }
  return text;
}

bool is_utf8(ByteSpan file) {
  std::uint8_t seen = 0;
  for (const std::uint8_t byte : file) seen |= byte;
  for (std::size_t i = 0; seen >= 0x80 && i < file.size();) {
    const int length = std::countl_one(file[i++]);
    if (length == 1 || length > 4) return false;
    for (int k = 1; k < length; ++k) {
      if (i == file.size() || file[i++] >> 6 != 2) return false;
    }
  }
  return true;
}

std::string from_windows_1252(ByteSpan file) {
  constexpr std::u16string_view from_0x80 = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string text;
  for (const std::uint8_t byte : file)
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte);
  return text;
}

}  // namespace

std::string to_plain_text(ByteSpan file) {
  const bool little_endian =
      file.size() > 1 && ((file[0] == 0xFF && file[1] == 0xFE) || (file[0] != 0 && file[1] == 0));
  const bool big_endian =
      file.size() > 1 && ((file[0] == 0xFE && file[1] == 0xFF) || (file[0] == 0 && file[1] != 0));
  std::string text = little_endian || big_endian ? from_utf16(file, big_endian)
                     : is_utf8(file)             ? std::string(text_of(file))
                                                 : from_windows_1252(file);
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

}  // namespace wavetex::obj
