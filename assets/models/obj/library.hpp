#pragma once

#include <filesystem>
#include <functional>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// An MTL file's statements, not yet given a meaning.

namespace wavetex::obj {

/// A statement such as `map_Kd -s 2 2 wall.png`.
struct MapStatement {
  std::string file;
  glm::vec2 scale{1};
  glm::vec2 offset{0};
  bool is_clamped = false;
  float bump_multiplier = 1;
  /// From `-imfchan`: 0 is red and 3 is alpha.
  std::optional<int> channel;
};

/// Keywords are in lower case, with one spelling each: `bump` stands for `map_Bump` too.
struct LibraryMaterial {
  std::string name;
  /// Where its library lies.
  std::filesystem::path folder;
  /// Blender gives some statements meanings of its own.
  bool is_from_blender = false;
  /// One number stands for all three.
  std::map<std::string, glm::vec3, std::less<>> numbers;
  std::map<std::string, MapStatement, std::less<>> maps;
  /// Statements and options that would change its look, but are not read.
  std::vector<std::string> ignored;
};

/// `text` is plain. Throws Error{corrupt} if commas part its numbers.
[[nodiscard]] std::vector<LibraryMaterial> parse_library(std::string_view text,
                                                         const std::filesystem::path& folder);

}  // namespace wavetex::obj
