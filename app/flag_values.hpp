#pragma once

#include <string>
#include <string_view>

#include "app/commands/commands.hpp"

// What the flags' values may be. The parsers throw Error{usage}, which names the flag.

namespace wavetex::app {

/// Every format with its parameters, and every scene, for the end of --help.
[[nodiscard]] std::string formats_help();

/// From "WxH".
[[nodiscard]] Extent parse_size(std::string_view flag, const std::string& text);
/// A number from 0 up. A size may end in B, K, M or G, which are powers of 1024.
[[nodiscard]] double parse_amount(std::string_view flag, const std::string& text, bool is_size);
/// From the value of --alpha.
void parse_alpha(const std::string& text, Overrides& overrides);

}  // namespace wavetex::app
