#include "app/report/html.hpp"

#include <algorithm>

#include "codecs/core/bytes.hpp"
#include "codecs/core/embedded.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {

std::string escaped(std::string_view text) {
  std::string html;
  for (const char letter : printable(text)) {
    html += std::string_view("&<>\"'").find(letter) == std::string_view::npos
                ? std::string(1, letter)
                : fmt::format("&#{};", int{letter});
  }
  return html;
}

std::string base64(ByteSpan bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - i);
    unsigned group = 0;
    for (std::size_t j = 0; j < count; ++j) group |= unsigned{bytes[i + j]} << (16 - 8 * j);
    for (std::size_t j = 0; j < 4; ++j) text += j <= count ? digits[group >> (18 - 6 * j) & 63] : '=';
  }
  return text;
}

std::string_view embedded_page(std::string_view name) {
  return text_of(std::ranges::find(embedded_pages(), name, &EmbeddedFile::name)->bytes);
}

}  // namespace wavetex::app
