#include "assets/models/names.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {
namespace {

/// A byte that starts no UTF-8 sequence is taken as Latin-1, as old archives leave names.
Bytes valid_utf8(ByteSpan name) {
  Bytes valid;
  while (!name.empty()) {
    utf8proc_int32_t letter = 0;
    const utf8proc_ssize_t length = utf8proc_iterate(name.data(), std::ssize(name), &letter);
    std::array<utf8proc_uint8_t, 4> encoded{};
    valid.insert(valid.end(), encoded.begin(),
                 encoded.begin() + utf8proc_encode_char(length > 0 ? letter : name[0], encoded.data()));
    name = name.subspan(length > 0 ? static_cast<std::size_t>(length) : 1);
  }
  return valid;
}

}  // namespace

/// Folds case, and takes normal form D, in which macOS stores names.
std::u32string loose_name(std::string_view name) {
  const Bytes text = valid_utf8(bytes_of(name));
  const auto decompose = [&](std::vector<utf8proc_int32_t>& letters) {
    const auto options = static_cast<utf8proc_option_t>(UTF8PROC_CASEFOLD | UTF8PROC_DECOMPOSE);
    return std::max<utf8proc_ssize_t>(
        utf8proc_decompose(text.data(), std::ssize(text), letters.data(), std::ssize(letters), options), 0);
  };
  std::vector<utf8proc_int32_t> letters;
  letters.resize(static_cast<std::size_t>(decompose(letters)));  // With no room, it only counts.
  decompose(letters);
  return {letters.begin(), letters.end()};
}

std::vector<std::string_view> readings_of(std::string_view name) {
  std::vector<std::string_view> readings{name};
  // More would let one long line cost time by the square of its length.
  constexpr std::size_t most = 8;
  for (std::size_t at = name.find('#', 1); at != std::string_view::npos && readings.size() < most;
       at = name.find('#', at + 1)) {
    const bool numbers_it = at + 1 < name.size() && name[at + 1] >= '0' && name[at + 1] <= '9';
    if (!numbers_it && name[at - 1] != '#') readings.insert(readings.begin() + 1, trim(name.substr(0, at)));
  }
  return readings;
}

}  // namespace wavetex
