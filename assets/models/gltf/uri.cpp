#include "assets/models/gltf/uri.hpp"

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>

#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::gltf {
namespace {

constexpr std::uint8_t no_digit = 0xFF;
constexpr std::array<std::uint8_t, 256> base64_digits = [] {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::uint8_t, 256> digits{};
  digits.fill(no_digit);
  for (std::size_t i = 0; i < alphabet.size(); ++i)
    digits[static_cast<std::uint8_t>(alphabet[i])] = static_cast<std::uint8_t>(i);
  // The alphabet for URLs.
  digits['-'] = digits['+'];
  digits['_'] = digits['/'];
  return digits;
}();

Bytes from_base64(std::string_view text) {
  Bytes bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  std::uint32_t bits = 0;
  int count = 0;
  for (const char letter : text) {
    const std::uint8_t digit = base64_digits[static_cast<std::uint8_t>(letter)];
    if (digit == no_digit) {
      if (std::string_view("= \t\r\n").find(letter) != std::string_view::npos) continue;
      fail(ErrorKind::corrupt, "its data URI is not valid base64");
    }
    bits = bits << 6 | digit;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes.push_back(static_cast<std::uint8_t>(bits >> count));
  }
  return bytes;
}

/// In lower case. Empty if there is none; a single letter is a drive.
std::string scheme_of(std::string_view uri) {
  const std::size_t colon = uri.find_first_of(":/\\");
  return colon == std::string_view::npos || uri[colon] != ':' || colon < 2 ? ""
                                                                           : to_lower(uri.substr(0, colon));
}

}  // namespace

bool is_data_uri(std::string_view uri) { return scheme_of(uri) == "data"; }

Bytes data_of(std::string_view uri) {
  const std::size_t comma = uri.find(',');
  if (comma == std::string_view::npos) fail(ErrorKind::corrupt, "its data URI has no data");
  const std::string data = percent_decoded(uri.substr(comma + 1));
  return to_lower(uri.substr(0, comma)).ends_with(";base64") ? from_base64(data)
                                                             : Bytes(data.begin(), data.end());
}

std::string_view local_path(std::string_view uri) {
  const std::string scheme = scheme_of(uri);
  std::string_view path = uri;
  if (scheme == "file") path.remove_prefix(scheme.size() + 1);
  // An empty host is this machine. So is a drive, which some exporters write in a host's place.
  if (path.starts_with("///") || (path.starts_with("//") && path.find(':') == 3)) path.remove_prefix(2);
  const bool has_host =
      path.substr(scheme.empty() || scheme == "file" ? 0 : scheme.size() + 1).starts_with("//");
  if (has_host || path.starts_with("\\\\"))
    fail(ErrorKind::unsupported,
         "it is on a network, and is never fetched; put a copy beside the model and name that");
  return path;
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  decoded.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::uint8_t byte = 0;
    const char* digits = text.data() + i + 1;
    const bool is_escape = text[i] == '%' && i + 2 < text.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += is_escape ? static_cast<char>(byte) : text[i];
    if (is_escape) i += 2;
  }
  return decoded;
}

}  // namespace wavetex::gltf
