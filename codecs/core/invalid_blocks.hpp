#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "wavetex/texture.hpp"

namespace wavetex {

/// For `Format::warnings` of a plain array of blocks: nothing, or how many blocks of all levels are invalid.
/// `fault` goes on from "N of its M blocks".
[[nodiscard]] std::vector<std::string> invalid_block_warnings(const Texture& texture,
                                                              bool (*is_invalid)(const std::uint8_t* block),
                                                              std::string_view fault);

}  // namespace wavetex
