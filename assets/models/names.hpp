#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// When a name in a model means a file or a material that is spelt another way.

namespace wavetex {

/// Equal for names that differ only in letter case, or in how an accent is encoded.
[[nodiscard]] std::u32string loose_name(std::string_view name);

/// A `#` may start a comment or belong to the name, as it does before a digit in "Material #25". Gives the
/// whole text, and then what stands before each possible comment, the longest first.
[[nodiscard]] std::vector<std::string_view> readings_of(std::string_view name);

/// Finds a file that a model names, whatever the name's slashes, letter case, quotes, drive or comment.
[[nodiscard]] std::optional<std::filesystem::path> find_file(std::string_view name,
                                                             const std::filesystem::path& folder);

}  // namespace wavetex
