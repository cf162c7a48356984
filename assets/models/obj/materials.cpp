#include <tiny_obj_loader.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <glm/geometric.hpp>
#include <map>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/models/names.hpp"
#include "assets/models/obj/obj.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/srgb.hpp"
#include "wavetex/files.hpp"

namespace wavetex::obj {
namespace {

namespace fs = std::filesystem;

/// The sRGB value of a material with no colour.
constexpr float default_grey = 0.75F;

std::string_view take_word(std::string_view& rest) {
  const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
  rest = trim(rest.substr(word.size()));
  return word;
}

bool is_number(std::string_view word) {
  return parse_number(replace_all(std::string(word), ",", ".")).has_value();
}

/// One number stands for all three. Empty for a spectrum or CIE XYZ, which the parser would take for black.
std::string tidy_colour(std::string_view line) {
  const std::string numbers = plain_numbers(line);
  std::string_view rest = trim(numbers);
  const std::string_view first = take_word(rest);
  if (first == "spectral" || first == "xyz" || first.empty()) return "";
  return rest.empty() ? fmt::format("{0} {0} {0}", first) : numbers;
}

/// Keeps a map's scale and offset, with all three numbers: given fewer, the parser eats the file's name.
std::string tidy_map(std::string_view rest) {
  constexpr std::array known{"-s",      "-o",      "-t",  "-mm",    "-bm",      "-boost", "-texres",
                             "-blendu", "-blendv", "-cc", "-clamp", "-imfchan", "-type",  "-colorspace"};
  std::string options;
  for (std::string_view after = rest; std::ranges::find(known, take_word(after)) != known.end();
       after = rest) {
    const std::string_view option = take_word(rest);
    std::array<std::string_view, 3> values{take_word(rest), option == "-s" ? "1" : "0", "0"};
    const std::size_t most = option.size() == 2 ? 3 : option == "-mm" ? 2 : 1;
    after = rest;
    for (std::size_t i = 1; i < most && is_number(take_word(after)); ++i) values[i] = take_word(rest);
    if (option == "-s" || option == "-o")
      options += fmt::format("{} {} ", option, plain_numbers(join(values, " ")));
  }
  return options + std::string(rest);
}

/// Spells each keyword as the parser expects it. Some of its versions end a material's name at a space, so
/// the names go to `names`, and the parser is given their indices.
std::string tidy_library(const std::string& text, std::vector<std::string>& names) {
  constexpr std::array<std::string_view, 10> keywords{"newmtl", "Kd",    "Ks",       "Ns",   "map_Kd",
                                                      "map_Ks", "map_d", "map_bump", "bump", "norm"};
  std::string tidied;
  for (const std::string_view line : split(text, '\n')) {
    std::string_view rest = trim(line);
    const std::string word = to_lower(take_word(rest));
    const auto keyword = std::find_if(keywords.begin(), keywords.end(), [&](std::string_view known) {
      return to_lower(known) == (word == "map_kn" ? "norm" : word);
    });
    if (keyword == keywords.end()) continue;
    if (word == "newmtl") names.emplace_back(rest);
    const std::string value = word == "newmtl"               ? std::to_string(names.size() - 1)
                              : word == "kd" || word == "ks" ? tidy_colour(rest)
                              : word == "ns"                 ? plain_numbers(rest)
                                                             : tidy_map(rest);
    if (!value.empty()) tidied += fmt::format("{} {}\n", *keyword, value);
    // The parser's own default is black.
    if (word == "newmtl") tidied += fmt::format("Kd {0} {0} {0}\n", default_grey);
  }
  return tidied;
}

glm::vec4 linear_colour(glm::vec3 srgb) {
  return {srgb_to_linear(srgb.r), srgb_to_linear(srgb.g), srgb_to_linear(srgb.b), 1};
}

class MaterialReader {
 public:
  MaterialReader(const fs::path& model_path, Asset& asset) : model_path_(model_path), asset_(asset) {}

  /// One line may name a file with spaces, or several files.
  void read_libraries(std::string_view line) {
    if (read_library(line)) return;
    bool any = false;
    for (std::string_view rest = line; !rest.empty() && !rest.starts_with('#');) {
      const std::size_t extension = to_lower(rest).find(".mtl ");
      const std::string_view name =
          rest.substr(0, extension == std::string::npos ? extension : extension + 4);
      rest = trim(rest.substr(name.size()));
      const bool found = read_library(name);
      if (!found) warn(fmt::format("the material library '{}' is missing", name));
      any = any || found;
    }
    if (!any) read_library(to_utf8(model_path_.stem()) + ".mtl");
  }

  void fill(const std::string& name, Material& material) {
    const Known* found = find_material(name);
    if (!found)
      return name.empty() || known_.empty() ? void()
                                            : warn(fmt::format("the material '{}' is in no library", name));

    const tinyobj::material_t& source = found->source;
    const auto map = [&](const std::string& file, Role role) {
      return MapUse{texture(file, found->folder, role)};
    };
    material[Input::base_colour] = map(source.diffuse_texname, Role::colour);
    material[Input::normal] =
        map(source.normal_texname.empty() ? source.bump_texname : source.normal_texname, Role::normal);
    material[Input::specular] = map(source.specular_texname, Role::data);
    material[Input::opacity] =
        source.alpha_texname.empty() ? material[Input::base_colour] : map(source.alpha_texname, Role::data);
    // Exporters write any Kd beside a map, black included, and mean the map alone.
    if (material[Input::base_colour]) material.base_colour = glm::vec4(1);
    if (source.diffuse_texname.empty())
      material.base_colour = linear_colour({source.diffuse[0], source.diffuse[1], source.diffuse[2]});
    // Blinn-Phong's exponent is 2 / alpha^2 - 2 (Walter et al., 2007), and alpha is the roughness squared.
    material.roughness = std::pow(2 / (std::max(source.shininess, 0.0F) + 2), 0.25F);
    const tinyobj::texture_option_t& placement = source.diffuse_texopt;
    for (MapUse& use : material.maps) {
      // OBJ's v runs up the picture.
      if (!source.diffuse_texname.empty())
        use.transform = {placement.scale[0],
                         0,
                         0,
                         placement.scale[1],
                         placement.origin_offset[0],
                         1 - placement.scale[1] - placement.origin_offset[1]};
    }
    if (MapUse& opacity = material[Input::opacity]) {
      material.alpha_mode = AlphaMode::mask;
      if (opacity.image == material[Input::base_colour].image || has_alpha_channel(opacity.image))
        opacity.channel = 3;
    }
  }

 private:
  struct Known {
    tinyobj::material_t source;
    fs::path folder;
    /// Of each reading of its name, the whole name first.
    std::vector<std::u32string> loose_names;
  };

  /// The closest spelling wins, so a `#` is taken for a comment only where the whole name is unknown.
  [[nodiscard]] const Known* find_material(std::string_view name) const {
    for (const std::string_view reading : readings_of(name)) {
      const std::u32string loose = loose_name(reading);
      auto found =
          std::ranges::find_if(known_, [&](const Known& other) { return other.source.name == reading; });
      if (found == known_.end())
        found =
            std::ranges::find_if(known_, [&](const Known& other) { return other.loose_names[0] == loose; });
      if (found == known_.end())
        found = std::ranges::find_if(
            known_, [&](const Known& other) { return std::ranges::count(other.loose_names, loose) > 0; });
      if (found != known_.end()) return &*found;
    }
    return name.empty() && known_.size() == 1 ? known_.data() : nullptr;
  }

  void warn(const std::string& message) {
    const std::string warning = to_utf8(model_path_) + ": " + message;
    if (std::ranges::find(asset_.warnings, warning) == asset_.warnings.end())
      asset_.warnings.push_back(warning);
  }

  bool read_library(std::string_view name) {
    const std::optional<fs::path> path = find_file(name, model_path_.parent_path());
    if (!path) return false;
    asset_.side_files.push_back(*path);
    std::map<std::string, int> numbers;
    std::vector<tinyobj::material_t> materials;
    std::vector<std::string> names;
    std::string ignored;
    try {
      const Bytes file = read_file(*path);
      std::istringstream in(about(to_utf8(*path), [&] { return tidy_library(to_plain_text(file), names); }));
      tinyobj::LoadMtl(&numbers, &materials, &in, &ignored, &ignored);
    } catch (const Error& error) {
      warn(error.what());
    }
    for (tinyobj::material_t& material : materials) {
      if (!material.name.empty()) material.name = names[std::stoul(material.name)];
      Known& known = known_.emplace_back(Known{std::move(material), path->parent_path()});
      for (const std::string_view reading : readings_of(known.source.name))
        known.loose_names.push_back(loose_name(reading));
    }
    return true;
  }

  int texture(const std::string& name, const fs::path& folder, Role role) {
    if (name.empty()) return -1;
    std::optional<fs::path> path = find_file(name, folder);
    if (!path) path = find_file(name, model_path_.parent_path());
    if (!path) {
      warn(fmt::format("the texture '{}' is missing", name));
      return -1;
    }
    const auto [entry, fresh] =
        numbers_.try_emplace({*path, role == Role::normal}, static_cast<int>(asset_.maps.size()));
    if (fresh)
      asset_.maps.push_back({.name = to_utf8(*path),
                             .path = *path,
                             .description = {.role = role},
                             .may_be_heights = role == Role::normal});
    return entry->second;
  }

  [[nodiscard]] bool has_alpha_channel(int map) const {
    try {
      return has_alpha(load_image(asset_.maps[map].path));
    } catch (const Error&) {
      // It is named when the map is loaded.
      return false;
    }
  }

  const fs::path& model_path_;
  Asset& asset_;
  std::vector<Known> known_;
  std::map<std::pair<fs::path, bool>, int> numbers_;
};

}  // namespace

void read_materials(const std::vector<std::string>& libraries, const std::vector<std::string>& names,
                    const fs::path& model_path, Asset& asset) {
  MaterialReader reader(model_path, asset);
  for (const std::string& line : libraries) reader.read_libraries(line);
  for (const std::string& name : names)
    reader.fill(name, asset.materials.emplace_back(
                          Material{.name = name, .base_colour = linear_colour(glm::vec3(default_grey))}));
}

}  // namespace wavetex::obj
