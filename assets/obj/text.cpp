#include <cstring>

#include "assets/obj/obj.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {
namespace {

namespace fs = std::filesystem;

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

/// Equal for names that differ in letter case, or in how an accent is encoded.
std::string loose_name(const std::string& name) {
  std::string key;
  for (const char letter : to_lower(name)) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool combining_accent = byte == 0xCC || byte == 0xCD;
    const bool latin = byte >= 0xC3 && byte <= 0xC5;
    if (combining_accent && !key.empty()) key.pop_back();
    if (byte >> 6 != 2 || key.empty() || key.back() != '?') key += combining_accent || latin ? '?' : letter;
  }
  return key;
}

std::optional<fs::path> follow(fs::path at, std::span<const std::string_view> parts) {
  std::error_code error;
  for (const std::string_view part : parts) {
    fs::path next = at / from_utf8(part);
    if (!fs::exists(next, error)) {
      const std::string wanted = loose_name(std::string(part));
      for (fs::directory_iterator entry(at, error), end; !error && entry != end; entry.increment(error)) {
        if (loose_name(to_utf8(entry->path().filename())) == wanted) next = entry->path();
      }
    }
    at = next;
  }
  return fs::is_regular_file(at, error) ? std::optional(at.lexically_normal()) : std::nullopt;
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

std::optional<fs::path> find_file(std::string_view name, const fs::path& folder) {
  name = trim(name);
  if (name.size() > 1 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
  const std::string path = replace_all(std::string(name), "\\", "/");
  std::vector<std::string_view> parts = split(path, '/');
  std::erase(parts, "");
  if (parts.empty()) return std::nullopt;
  if (auto found = path.starts_with('/') ? follow("/", parts) : std::nullopt) return found;
  // The path may be from the author's machine, so ever shorter tails of it are tried.
  const fs::path here = folder.empty() ? "." : folder;
  for (std::size_t first = 0; first < parts.size(); ++first) {
    if (auto found = follow(here, std::span(parts).subspan(first))) return found;
  }
  if (auto found = follow(here, std::array<std::string_view, 2>{"textures", parts.back()})) return found;
  if (auto found = follow(here, std::array<std::string_view, 3>{"..", "textures", parts.back()}))
    return found;
  return path.find("%20") == std::string::npos ? std::nullopt
                                               : find_file(replace_all(path, "%20", " "), folder);
}

}  // namespace wavetex::obj
