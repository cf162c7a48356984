// Files are grouped by what is left of their names without the words for a kind of map. Each file of a group
// is then decoded, one at a time, since its name alone leaves much open: whether "metal" is the kind or the
// substance, which way a normal's green points, and whether there is an alpha to use.

#include "assets/models/material_folder.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>

#include "assets/map_names.hpp"
#include "assets/models/map_content.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view unused_word = "unused";
/// Each but the last is a name that `map_named` is certain of.
constexpr std::array<std::string_view, 20> kind_words{"base_colour",
                                                      "normal_gl",
                                                      "normal_dx",
                                                      "roughness",
                                                      "gloss",
                                                      "metalness",
                                                      "occlusion",
                                                      "height",
                                                      "emissive",
                                                      "opacity",
                                                      "specular",
                                                      "occlusion_roughness_metalness",
                                                      "roughness_metalness_occlusion",
                                                      "metalness_roughness_occlusion",
                                                      "metalness_roughness",
                                                      "metalness_gloss",
                                                      "base_colour_gloss",
                                                      "base_colour_height",
                                                      "normal_roughness",
                                                      unused_word};

/// More pictures than this, with no telling names, are not tried as one material.
constexpr std::size_t most_unnamed_maps = 8;

struct Feed {
  Input input;
  MapUse use;
  /// Of two maps for one input, the one with the higher rank is used.
  int rank = 0;
};

struct Found {
  MapFile file;
  std::vector<Feed> feeds;
  AlphaMode alpha_mode = AlphaMode::opaque;
  bool is_unwanted = false;
};

Feed feed_of(MapKind kind, int channel) {
  const auto feed = [channel](Input input, bool inverted = false) {
    return Feed{input, {.channel = channel, .inverted = inverted}, inverted ? -1 : 0};
  };
  switch (kind) {
    case MapKind::base_colour: return feed(Input::base_colour);
    case MapKind::emissive: return feed(Input::emissive);
    case MapKind::normal_dx: return feed(Input::normal, true);
    case MapKind::normal_gl:
    case MapKind::normal: return feed(Input::normal);
    case MapKind::gloss: return feed(Input::roughness, true);
    case MapKind::metalness: return feed(Input::metalness);
    case MapKind::specular: return feed(Input::specular);
    case MapKind::occlusion: return feed(Input::occlusion);
    case MapKind::height: return feed(Input::height);
    case MapKind::opacity: return feed(Input::opacity);
    default: return feed(Input::roughness);
  }
}

std::vector<Feed> feeds_of(NamedMap named, const SourceImage& source) {
  constexpr int alpha = 3;
  const bool with_alpha = has_alpha(source.image);
  std::vector<Feed> feeds;
  if (named.kind == MapKind::packed) {
    for (int channel = 0; channel < (with_alpha ? 4 : 3); ++channel) {
      if (named.channels[channel]) feeds.push_back(feed_of(*named.channels[channel], channel));
    }
    return feeds;
  }
  if (named.kind == MapKind::normal && has_green_down(source.image)) named.kind = MapKind::normal_dx;
  feeds.push_back(feed_of(named.kind, role_of(named.kind) != Role::data ? 0
                                      : named.kind == MapKind::opacity && with_alpha
                                          ? alpha
                                          : telling_channel(named.kind, source.image)));
  if (with_alpha && named.in_alpha) {
    feeds.push_back(feed_of(*named.in_alpha, alpha));
  } else if (named.kind == MapKind::base_colour && with_alpha && source.description.alpha != Alpha::data) {
    feeds.push_back(feed_of(MapKind::opacity, alpha));
  }
  // A map of its own is the surer source.
  if (feeds.size() > 1) feeds[1].rank -= 2;
  return feeds;
}

/// What the user chose for this file, or null.
const std::string* choice_for(const fs::path& path, const Overrides& overrides) {
  const auto found = overrides.map_kinds.find(to_utf8(path.filename()));
  return found == overrides.map_kinds.end() ? nullptr : &found->second;
}

/// Throws if the file cannot be decoded.
Found examine(const fs::path& path, const Overrides& overrides) {
  Found found{{.name = to_utf8(path), .path = path}};
  std::vector<std::string> said_when_loaded;
  const SourceImage source = load_map(found.file, {.alpha = overrides.alpha}, said_when_loaded);
  const Role role = source.description.role.value_or(Role::colour);
  std::optional<NamedMap> named = map_named(to_utf8(path.stem()), source.image);
  found.file.role_source = source.role_source;
  if (const std::string* choice = choice_for(path, overrides)) {
    named = map_named(*choice);
    found.is_unwanted = *choice == unused_word;
    found.file.role_source = "your choice";
  } else if (!named && role != Role::data) {
    named = NamedMap{role == Role::normal ? MapKind::normal : MapKind::base_colour, false};
  } else if (named) {
    found.file.role_source = "its name";
  }
  if (!named) return found;

  found.feeds = feeds_of(*named, source);
  found.file.description.role = role_of(named->kind);
  for (Feed& feed : found.feeds) {
    feed.rank += choice_for(path, overrides) ? 16 : named->certain ? 4 : 0;
    if (feed.input == Input::opacity) {
      found.alpha_mode = is_two_valued(source.image, feed.use.channel) ? AlphaMode::mask : AlphaMode::blend;
    } else if (feed.use.channel == 3) {
      found.file.description.alpha = Alpha::data;
    }
  }
  return found;
}

/// `members` are positions in `found`, and so in the asset's maps.
Material material_of(std::string name, std::span<const int> members, std::span<const Found> found) {
  // What a material that does not say is taken to be: neither a mirror nor chalk.
  constexpr float usual_roughness = 0.6F;
  // A specular map's middle grey is the usual 4%.
  constexpr float specular_of_white = 0.08F;
  Material material{.name = std::move(name)};
  std::array<int, input_count> ranks{};
  for (const int image : members) {
    for (const Feed& feed : found[image].feeds) {
      int& rank = ranks[static_cast<int>(feed.input)];
      if (material[feed.input] && rank >= feed.rank) continue;
      rank = feed.rank;
      material[feed.input] = feed.use;
      material[feed.input].image = image;
    }
  }
  if (!material[Input::roughness]) material.roughness = usual_roughness;
  if (material[Input::metalness]) material.metalness = 1;
  if (material[Input::emissive]) material.emissive = glm::vec3(1);
  if (material[Input::specular]) material.specular = glm::vec3(specular_of_white);
  if (material[Input::opacity]) material.alpha_mode = found[material[Input::opacity].image].alpha_mode;
  return material;
}

std::size_t images_in(const Material& material) {
  std::vector<int> images;
  for (const MapUse& use : material.maps) {
    if (use && std::ranges::count(images, use.image) == 0) images.push_back(use.image);
  }
  return images.size();
}

void check_choices(const fs::path& folder, const Overrides& overrides) {
  for (const auto& choice : overrides.map_kinds) {
    if (std::ranges::count(kind_words, choice.second) == 0)
      fail(ErrorKind::usage, "{}: '{}' is no kind of map; the kinds are {}",
           to_utf8(folder / from_utf8(choice.first)), choice.second, join(kind_words, ", "));
  }
}

using Groups = std::map<std::string, std::vector<fs::path>>;

/// A file whose name is like no other's stands under the empty name.
Groups group_by_name(std::span<const fs::path> files) {
  Groups all;
  for (const fs::path& file : files) all["=" + material_named(to_utf8(file.stem()))].push_back(file);
  Groups groups;
  for (auto& [name, members] : all) {
    std::vector<fs::path>& group = groups[members.size() > 1 ? name : ""];
    group.insert(group.end(), members.begin(), members.end());
  }
  return groups;
}

/// Such as "a.png" and "b.png", which only their texels tell for a colour and its normals.
bool is_colour_and_normals(std::span<const Found> found) {
  const auto feeding = [&](Input input) {
    return std::ranges::count_if(
        found, [input](const Found& one) { return !one.feeds.empty() && one.feeds[0].input == input; });
  };
  return feeding(Input::base_colour) <= 1 && feeding(Input::normal) <= 1;
}

}  // namespace

std::span<const std::string_view> map_kind_words() { return kind_words; }

std::optional<Asset> read_material_folder(const fs::path& folder, const Overrides& overrides) {
  std::vector<fs::path> files = list_files(folder);
  std::erase_if(files, [](const fs::path& file) {
    return !has_picture_extension(file) && !container_named(extension_of(file));
  });
  return read_materials_among(files, folder, overrides);
}

std::optional<Asset> read_materials_among(std::span<const fs::path> files, const fs::path& folder,
                                          const Overrides& overrides) {
  check_choices(folder, overrides);
  Groups groups = group_by_name(files);
  const std::vector<fs::path> strays = groups[""];
  groups.erase("");
  // Mostly unrelated pictures stay a list, though a few of them may share a name.
  if (strays.size() > std::max(most_unnamed_maps, files.size() / 2)) return std::nullopt;

  Asset asset{to_utf8(folder)};
  std::vector<Found> found;
  const auto examine_all = [&](std::span<const fs::path> paths) {
    std::vector<int> members;
    for (const fs::path& path : paths) {
      try {
        found.push_back(examine(path, overrides));
        members.push_back(static_cast<int>(found.size()) - 1);
      } catch (const Error& error) {
        asset.warnings.emplace_back(error.what());
        asset.side_files.push_back(path);
        asset.lacks_maps = true;
      }
    }
    return members;
  };
  std::vector<int> members;
  for (const auto& [name, paths] : groups) {
    members = examine_all(paths);
    Material material = material_of(name.substr(1), members, found);
    if (images_in(material) > 1 || groups.size() == 1) asset.materials.push_back(std::move(material));
  }
  const std::vector<int> loose = examine_all(strays);
  // With one material, "ao.png" beside it can only be its own. Its other maps come first, and so win a tie.
  if (groups.size() == 1 || (groups.empty() && is_colour_and_normals(found))) {
    members.insert(members.end(), loose.begin(), loose.end());
    asset.materials = {material_of("", members, found)};
    // The user's word keeps it a material, however few maps are left.
    if (images_in(asset.materials[0]) < 2 && overrides.map_kinds.empty()) return std::nullopt;
    asset.materials[0].name =
        to_utf8((fs::absolute(folder) / "").lexically_normal().parent_path().filename());
  }
  if (asset.materials.empty()) return std::nullopt;

  for (Found& one : found) {
    if (!one.is_unwanted && uses_of(static_cast<int>(asset.maps.size()), asset.materials).empty()) {
      asset.warnings.push_back(
          fmt::format("{}: no material is lit with it, as {}", one.file.name,
                      one.feeds.empty() ? std::string("its kind is not known")
                                        : fmt::format("its {} is another map's, or belongs to none",
                                                      input_names[static_cast<int>(one.feeds[0].input)])));
    }
    asset.maps.push_back(std::move(one.file));
  }
  return asset;
}

std::string uses_of(int image, std::span<const Material> materials) {
  std::vector<std::string_view> uses;
  for (int input = 0; input < input_count; ++input) {
    const auto found = std::ranges::find(
        materials, image, [input](const Material& material) { return material.maps[input].image; });
    if (found == materials.end()) continue;
    const bool inverted = found->maps[input].inverted;
    uses.push_back(inverted && Input{input} == Input::normal      ? "normal (DirectX)"
                   : inverted && Input{input} == Input::roughness ? "gloss"
                                                                  : input_names[input]);
  }
  return join(uses, ", ");
}

}  // namespace wavetex
