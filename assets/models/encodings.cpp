#include "assets/models/encodings.hpp"

#include <bit>
#include <cstdint>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"

namespace wavetex {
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

std::string model_text(ByteSpan file) {
  if (text_of(file).starts_with("version https://git-lfs"))
    fail(ErrorKind::unsupported, "this is a Git LFS pointer, not a model; run `git lfs pull`");
  const bool little_endian =
      file.size() > 1 && ((file[0] == 0xFF && file[1] == 0xFE) || (file[0] != 0 && file[1] == 0));
  const bool big_endian =
      file.size() > 1 && ((file[0] == 0xFE && file[1] == 0xFF) || (file[0] == 0 && file[1] != 0));
  return little_endian || big_endian ? from_utf16(file, big_endian)
         : is_utf8(file)             ? std::string(text_of(file))
                                     : from_windows_1252(file);
}

}  // namespace wavetex
