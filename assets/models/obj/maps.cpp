#include "assets/models/obj/maps.hpp"

#include "assets/models/map_content.hpp"
#include "assets/models/names.hpp"
#include "assets/models/obj/obj.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::obj {

namespace fs = std::filesystem;

MapUse Maps::use(const MapStatement& map, const fs::path& folder, int tile, Role role) {
  const std::optional<std::string> tile_name = name_of_tile(map.file, tile);
  MapUse use;
  glm::vec2 scale = map.scale;
  glm::vec2 offset = map.offset;
  if (!tile_name) {
    use.image = add(map.file, folder, role);
    if (!use) remarks_.miss(fmt::format("the texture '{}' is missing", map.file));
  } else if (tile == no_tile) {
    remarks_.warn(fmt::format("some uvs lie outside UDIM's tiles, and do without '{}'", map.file));
  } else {
    if (scale != glm::vec2(1) || offset != glm::vec2(0)) remarks_.ignore("-s and -o on UDIM tiles");
    scale = glm::vec2(1);
    offset = -glm::vec2(place_of_tile(tile));
    use.image = add(*tile_name, folder, role);
    if (!use) missing_tiles_[map.file].insert(std::to_string(tile));
  }
  // OBJ's v runs up the picture, so ours is 1 - (scale * (1 - v) + offset).
  use.transform = {scale.x, 0, 0, scale.y, offset.x, 1 - scale.y - offset.y};
  if (map.is_clamped || tile_name) use.addressing = {Addressing::clamp, Addressing::clamp};
  return use;
}

int Maps::add(const std::string& name, const fs::path& folder, Role role) {
  std::optional<fs::path> path = find_file(name, folder);
  if (!path) path = find_file(name, model_path_.parent_path());
  if (!path) return -1;
  const auto [entry, is_new] =
      numbers_.try_emplace({*path, role == Role::normal}, static_cast<int>(files_.size()));
  if (is_new)
    files_.push_back({.name = to_utf8(*path), .path = *path, .may_be_heights = role == Role::normal});
  if (is_new || role == Role::colour) files_[entry->second].description.role = role;
  return entry->second;
}

Opacity Maps::opacity_in(const MapUse& use, std::optional<int> channel, bool is_also_colour) {
  constexpr int alpha = 3;
  if (!channel && is_also_colour) channel = alpha;
  const auto [entry, is_new] = opacities_.try_emplace({use.image, channel.value_or(-1)});
  Opacity& opacity = entry->second;
  if (!is_new) return opacity;
  try {
    std::vector<std::string> said_when_loaded;
    const Image image = load_map(file(use), {}, said_when_loaded).image;
    opacity.channel = channel.value_or(has_alpha(image) ? alpha : 0);
    opacity.is_gradual = !is_two_valued(image, opacity.channel);
  } catch (const Error&) {
    // It is named when the map is loaded.
    opacity = {};
  }
  return opacity;
}

void Maps::name_missing_tiles() {
  for (const auto& set : missing_tiles_)
    remarks_.miss(fmt::format("the texture '{}' is missing for tile {}", set.first, join(set.second, ", ")));
}

}  // namespace wavetex::obj
