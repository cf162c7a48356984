#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assets/asset.hpp"
#include "assets/models/model.hpp"

/// OBJ and MTL through tinyobjloader, as exporters and editors really save them.
namespace wavetex::obj {

/// `path` is where the file's materials and textures are looked for. Any that are missing give warnings.
[[nodiscard]] Asset read_model(ByteSpan file, const std::filesystem::path& path);

/// From UTF-8, UTF-16 or Windows-1252 to UTF-8 with plain line ends, and with continued lines joined.
[[nodiscard]] std::string to_plain_text(ByteSpan file);

/// A line's numbers without its comment, and with points where the exporter's locale had decimal commas.
/// The length stays the same. Throws Error{corrupt} if commas part the numbers in place of spaces.
[[nodiscard]] std::string plain_numbers(std::string_view numbers);

/// Equal for names that differ only in letter case, or in how an accent is encoded.
[[nodiscard]] std::u32string loose_name(std::string_view name);

/// A `#` may start a comment or belong to the name, as it does before a digit in "Material #25". Gives the
/// whole text, and then what stands before each possible comment, the longest first.
[[nodiscard]] std::vector<std::string_view> readings_of(std::string_view name);

/// Finds a file that a model names, whatever the name's slashes, letter case, quotes, drive or comment.
[[nodiscard]] std::optional<std::filesystem::path> find_file(std::string_view name,
                                                             const std::filesystem::path& folder);

/// Appends the triangles of a polygon, which may be concave.
void triangulate(std::span<const glm::ivec3> polygon, std::span<const glm::vec3> positions,
                 std::vector<glm::ivec3>& corners);

/// Adds the materials that `names` lists, with their colours and maps from the libraries.
void read_materials(const std::vector<std::string>& libraries, const std::vector<std::string>& names,
                    const std::filesystem::path& model_path, Asset& asset);

}  // namespace wavetex::obj
