#pragma once

#include <string>

#include "wavetex/texture.hpp"

namespace wavetex {

/// A model's text, from UTF-8, UTF-16 or Windows-1252 to UTF-8. A byte order mark stays.
/// Throws Error{unsupported} for a Git LFS pointer.
[[nodiscard]] std::string model_text(ByteSpan file);

}  // namespace wavetex
