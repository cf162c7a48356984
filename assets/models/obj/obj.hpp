#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assets/asset.hpp"
#include "assets/models/model.hpp"
#include "assets/models/remarks.hpp"

/// OBJ, through tinyobjloader, and MTL, as exporters and editors really save them.
namespace wavetex::obj {

/// `path` is where the file's materials and textures are looked for. Any that are missing give warnings.
[[nodiscard]] Asset read_model(ByteSpan file, const std::filesystem::path& path);

/// From UTF-8, UTF-16 or Windows-1252 to UTF-8 with plain line ends, and with continued lines joined.
[[nodiscard]] std::string to_plain_text(ByteSpan file);

/// A line's numbers without its comment, and with points where the exporter's locale had decimal commas.
/// The length stays the same. Throws Error{corrupt} if commas part the numbers in place of spaces.
[[nodiscard]] std::string plain_numbers(std::string_view numbers);

/// What an OBJ file says that tinyobjloader's callbacks do not pass on.
struct Statements {
  /// What follows each `mtllib`.
  std::vector<std::string> libraries;
  /// Linear, up to the last vertex that has a colour.
  std::vector<glm::vec4> colours;
  bool has_smoothing = false;
};

/// Readies plain text for tinyobjloader, with plain numbers and keywords in lower case. Names the statements
/// that are not read.
[[nodiscard]] Statements tidy(std::string& text, Remarks& remarks);

/// Takes the first word off a text that starts with one.
std::string_view take_word(std::string_view& rest);

/// The finite number with which a word starts.
[[nodiscard]] std::optional<float> leading_number(std::string_view word);

/// As much of an unknown keyword as a warning shows.
inline constexpr std::size_t longest_keyword = 24;

/// Opaque, from sRGB values.
[[nodiscard]] glm::vec4 linear_colour(glm::vec3 srgb);

/// Appends the triangles of a polygon, which may be concave.
void triangulate(std::span<const glm::ivec3> polygon, std::span<const glm::vec3> positions,
                 std::vector<glm::ivec3>& corners);

/// Stands for all that lies outside UDIM's tiles, which are numbered from 1001.
inline constexpr int no_tile = 0;

/// Its lower left corner, with v running up.
[[nodiscard]] glm::ivec2 place_of_tile(int tile);

/// `pattern` with its mark, such as `<UDIM>`, filled in. Nothing if it has no mark.
[[nodiscard]] std::optional<std::string> name_of_tile(std::string_view pattern, int tile);

/// Sorts triangles by their tile, and cuts those that cross an edge. That adds vertices to `model`, and to
/// `triangles`, which is held to `max_triangles`.
[[nodiscard]] std::map<int, std::vector<glm::ivec3>> cut_into_tiles(std::span<const glm::ivec3> corners,
                                                                    Model& model, std::size_t& triangles);

/// Gives each part of `model` the material that `names` has for it, from the libraries. A part whose maps are
/// UDIM tiles becomes a part and a material for each tile.
void read_materials(const std::vector<std::string>& library_lines, const std::vector<std::string>& names,
                    const std::filesystem::path& model_path, Model& model, Asset& asset, Remarks& remarks);

}  // namespace wavetex::obj
