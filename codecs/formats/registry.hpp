#pragma once

#include <span>

#include "codecs/core/format.hpp"

// `formats()` lists what wavetex can encode, and so what a user can choose. Other encoders' formats are only
// decoded: a Spec can name them, but they are offered nowhere.

namespace wavetex {

/// `formats()`, and then `decode_only_formats()`.
[[nodiscard]] std::span<const Format> all_formats();
[[nodiscard]] std::span<const Format> decode_only_formats();

/// Throws Error{usage}, with the formats that have one, unless the format has an encoder.
void require_encoder(const Spec& spec);

}  // namespace wavetex
