#pragma once

#include <string>
#include <string_view>

#include "wavetex/texture.hpp"

// What the report and the page share.

namespace wavetex::app {

/// Text that can stand in an element or an attribute.
[[nodiscard]] std::string escaped(std::string_view text);
[[nodiscard]] std::string base64(ByteSpan bytes);
/// A file that was compiled in, by its path under app/.
[[nodiscard]] std::string_view embedded_page(std::string_view name);

}  // namespace wavetex::app
