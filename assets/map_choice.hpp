#pragma once

#include <string_view>

#include "assets/subject.hpp"

namespace wavetex {

/// The position of the subject's image that a user means: by its file's name, with or without the extension;
/// by what it feeds, such as `normal` or `base_colour`; or by that position itself. Throws Error{usage} with
/// the choices.
[[nodiscard]] int find_map(const Subject& subject, std::string_view name);

}  // namespace wavetex
