#include "assets/models/obj/library.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "assets/models/obj/obj.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {
namespace {

using namespace std::string_view_literals;

constexpr std::array number_keywords{"kd"sv, "ks"sv, "ke"sv, "ns"sv,   "d"sv,
                                     "tr"sv, "pr"sv, "pm"sv, "illum"sv};
constexpr std::array map_keywords{"map_kd"sv,  "map_ks"sv, "map_ke"sv, "map_ka"sv, "map_ns"sv,
                                  "map_d"sv,   "map_pr"sv, "map_pm"sv, "map_ao"sv, "map_orm"sv,
                                  "map_rma"sv, "bump"sv,   "norm"sv,   "refl"sv};
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> other_spellings{
    {{"map_bump", "bump"}, {"map_kn", "norm"}, {"map_norm", "norm"}, {"map_refl", "refl"}}};
/// Exporters write these in every material. The environment takes the place of ambient light, and the rest
/// only qualify transmission, a clear coat or anisotropy, which are named where they are used.
constexpr std::array needless_keywords{"ka"sv, "ni"sv, "pcr"sv, "anisor"sv};
/// These do nothing at 0.
constexpr std::array amount_keywords{"pc"sv, "ps"sv, "aniso"sv, "km"sv, "tf"sv, "kt"sv};
constexpr std::array map_options{"-s"sv,     "-o"sv,       "-t"sv,      "-mm"sv,        "-bm"sv,
                                 "-boost"sv, "-texres"sv,  "-blendu"sv, "-blendv"sv,    "-cc"sv,
                                 "-clamp"sv, "-imfchan"sv, "-type"sv,   "-colorspace"sv};

template <std::size_t Count>
bool is_among(std::string_view word, const std::array<std::string_view, Count>& words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<float> number_in(std::string_view word) {
  return leading_number(replace_all(std::string(word), ",", "."));
}

/// Absent for a spectrum or CIE XYZ.
std::optional<glm::vec3> numbers_in(std::string_view line) {
  const std::string numbers = plain_numbers(line);
  std::string_view rest = trim(numbers);
  const std::optional<float> first = leading_number(take_word(rest));
  if (!first) return std::nullopt;
  glm::vec3 values(*first);
  for (const int i : {1, 2}) values[i] = leading_number(take_word(rest)).value_or(*first);
  return values;
}

/// Takes an option's values, of which only the first must be there, so that "-s 2 3.png" keeps its file.
std::vector<std::string> take_values(std::string_view option, std::string_view& rest) {
  const std::size_t most = option.size() == 2 ? 3 : option == "-mm" ? 2 : 1;
  std::vector<std::string> values{to_lower(take_word(rest))};
  for (std::string_view after = rest;
       values.size() < most && parse_number(replace_all(std::string(take_word(after)), ",", "."));)
    values.emplace_back(take_word(rest));
  return values;
}

/// False if it asks for something that is not done.
bool apply_option(std::string_view option, const std::vector<std::string>& values, MapStatement& map) {
  const auto number = [&](std::size_t i, float fallback) {
    return i < values.size() ? number_in(values[i]).value_or(fallback) : fallback;
  };
  const std::string& word = values[0];
  if (option == "-s") {
    map.scale = {number(0, 1), number(1, 1)};
  } else if (option == "-o") {
    map.offset = {number(0, 0), number(1, 0)};
  } else if (option == "-bm") {
    map.bump_multiplier = number(0, 1);
  } else if (option == "-clamp") {
    map.is_clamped = word == "on";
  } else if (option == "-imfchan") {
    // The matte is alpha. Luminance is the default, and these maps are grey.
    const std::size_t channel = word.size() == 1 ? "rgbm"sv.find(word) : std::string_view::npos;
    if (channel != std::string_view::npos) map.channel = static_cast<int>(channel);
    return map.channel || word == "l";
  } else if (option == "-mm") {
    return number(0, 0) == 0 && number(1, 1) == 1;
  } else if (option == "-t" || option == "-boost") {
    return number(0, 0) == 0 && number(1, 0) == 0;
  } else {
    return word == (option.starts_with("-blend") ? "on" : "off");
  }
  return true;
}

MapStatement parse_map(std::string_view rest, std::vector<std::string>& ignored) {
  MapStatement map;
  for (std::string_view after = rest; is_among(to_lower(take_word(after)), map_options); after = rest) {
    const std::string option = to_lower(take_word(rest));
    if (!apply_option(option, take_values(option, rest), map)) ignored.push_back(option);
  }
  map.file = rest;
  return map;
}

void add_statement(std::string_view written, std::string_view rest, LibraryMaterial& material) {
  std::string keyword = to_lower(written);
  for (const auto& spelling : other_spellings) {
    if (keyword == spelling.first) keyword = spelling.second;
  }
  if (rest.empty() || is_among(keyword, needless_keywords)) return;
  if (is_among(keyword, map_keywords)) {
    material.maps[keyword] = parse_map(rest, material.ignored);
  } else if (is_among(keyword, number_keywords)) {
    if (const std::optional<glm::vec3> values = numbers_in(rest)) {
      material.numbers[keyword] = *values;
    } else {
      material.ignored.push_back(fmt::format("{} {}", written, take_word(rest)));
    }
  } else {
    const std::optional<glm::vec3> amount =
        is_among(keyword, amount_keywords) ? numbers_in(rest) : std::nullopt;
    // A transmission filter of 1 filters nothing, and one of 0 passes nothing. Exporters mean opaque by both.
    const bool is_idle = amount == glm::vec3(0) || (keyword == "tf" && amount == glm::vec3(1));
    if (!is_idle) material.ignored.emplace_back(written.substr(0, longest_keyword));
  }
}

}  // namespace

std::vector<LibraryMaterial> parse_library(std::string_view text, const std::filesystem::path& folder) {
  const LibraryMaterial fresh{.folder = folder, .is_from_blender = trim(text).starts_with("# Blender")};
  // The first takes what stands before any `newmtl`, and is kept only if none comes.
  std::vector<LibraryMaterial> materials{fresh};
  for (const std::string_view line : split(text, '\n')) {
    std::string_view rest = trim(line);
    const std::string_view keyword = take_word(rest);
    if (to_lower(keyword) == "newmtl") {
      materials.emplace_back(fresh).name = rest;
    } else if (!keyword.starts_with('#')) {
      add_statement(keyword, rest, materials.back());
    }
  }
  if (materials.size() > 1) materials.erase(materials.begin());
  return materials;
}

}  // namespace wavetex::obj
