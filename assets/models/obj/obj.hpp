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

/// Appends the triangles of a polygon, which may be concave.
void triangulate(std::span<const glm::ivec3> polygon, std::span<const glm::vec3> positions,
                 std::vector<glm::ivec3>& corners);

/// Adds the materials that `names` lists, with their colours and maps from the libraries.
void read_materials(const std::vector<std::string>& libraries, const std::vector<std::string>& names,
                    const std::filesystem::path& model_path, Asset& asset);

}  // namespace wavetex::obj
