// Every convention puts the kind of map last, after the material's name and before any resolution or
// version. So a name is cut into words, such suffixes are dropped, and the run of known words at its end
// decides. Materials are often called "rough" or "metal" themselves, which is why no earlier word is certain.

#include "assets/map_names.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>
#include <vector>

#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"

namespace wavetex {
namespace {

using enum MapKind;
using Words = std::vector<std::string>;

/// How far a word at the end of a name can be trusted.
enum class Trust {
  always,
  /// Where the name shows a convention: Unreal's "T_" in front, or a resolution behind.
  by_convention,
  /// Pictures of other roles have it too: a specular colour, a normal map called "bump".
  never,
};

struct Term {
  /// Separated by spaces.
  std::string_view words;
  MapKind kind;
  Trust trust = Trust::always;
  decltype(NamedMap::channels) channels{};
};

/// glTF's, with and without its occlusion.
constexpr decltype(NamedMap::channels) orm_channels{occlusion, roughness, metalness};
constexpr decltype(NamedMap::channels) gltf_channels{std::nullopt, roughness, metalness};
/// Unity's mask map has a detail mask in blue.
constexpr decltype(NamedMap::channels) mask_map_channels{metalness, occlusion, std::nullopt, gloss};

constexpr std::array terms{
    Term{"albedo alb basecolor basecolour basemap color colour col diffuse diff dif", base_colour},
    Term{"bc d", base_colour, Trust::by_convention},
    Term{"emissive emission emit", emissive},
    Term{"e", emissive, Trust::by_convention},
    Term{"normal normals nor norm nrm nrml nml", normal},
    Term{"n nm", normal, Trust::by_convention},
    Term{"roughness rough rgh", roughness},
    Term{"r", roughness, Trust::by_convention},
    Term{"gloss glossiness smoothness", gloss},
    Term{"metallic metalness metalic", metalness},
    Term{"metal mtl m", metalness, Trust::by_convention},
    Term{"specular spec s", specular, Trust::never},
    Term{"ao occlusion ambientocclusion occ cavity", occlusion},
    Term{"height displacement disp", height},
    Term{"h ht", height, Trust::by_convention},
    Term{"bump", height, Trust::never},
    Term{"opacity", opacity},
    Term{"alpha transparency", opacity, Trust::never},
    Term{"orm", packed, Trust::always, orm_channels},
    Term{"arm", packed, Trust::by_convention, orm_channels},
    Term{"rma", packed, Trust::always, {roughness, metalness, occlusion}},
    Term{"mra mrao", packed, Trust::always, {metalness, roughness, occlusion}},
    Term{"mr", packed, Trust::by_convention, gltf_channels},
    Term{"maskmap", packed, Trust::always, mask_map_channels},
    Term{"mask", packed, Trust::by_convention, mask_map_channels},
};

constexpr std::string_view opengl_words = "gl ogl opengl";
constexpr std::string_view directx_words = "dx directx";
constexpr std::string_view suffix_words =
    "map tex texture k px x bit bits v var lod udim hi lo hires lowres copy final raw linear srgb png jpg "
    "tif tga "
    "signed unorm snorm";
/// With a number behind them, these name a format: "bc5", "dxt5nm".
constexpr std::string_view format_words = "bc dxt ati etc astc rgba";

bool is_among(std::string_view word, std::string_view list) {
  const std::vector<std::string_view> words = split(list, ' ');
  return std::ranges::find(words, word) != words.end();
}

const Term* term_for(std::string_view word) {
  const auto* found =
      std::ranges::find_if(terms, [word](const Term& term) { return is_among(word, term.words); });
  return found == terms.end() ? nullptr : &*found;
}

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
/// The bytes of other alphabets count as lower case, so that they do not cut a word.
constexpr bool is_lower(char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80; }

/// Cuts at punctuation, around numbers, and at the capitals of "baseColor" and "AOMap".
Words cut(std::string_view name) {
  Words words;
  char before = ' ';
  for (std::size_t i = 0; i < name.size(); before = name[i++]) {
    const char c = name[i];
    if (!is_digit(c) && !is_upper(c) && !is_lower(c)) continue;
    const bool starts_word = i + 1 < name.size() && is_lower(name[i + 1]);
    const bool continues = is_digit(c)   ? is_digit(before)
                           : is_upper(c) ? is_upper(before) && !starts_word
                                         : is_upper(before) || is_lower(before);
    if (!continues) words.emplace_back();
    words.back() += to_lower({&c, 1});
  }
  return words;
}

bool is_known(std::string_view word) {
  return term_for(word) || is_among(word, opengl_words) || is_among(word, directx_words) || word == "map";
}

/// Such as "roughnessmetallic" or "normalgl", if known words make up all of it. Otherwise empty.
Words parts_of(std::string_view word) {
  constexpr std::size_t shortest_head = 5;
  constexpr std::size_t longest_word = 40;
  if (word.size() > 1 && is_known(word)) return {std::string(word)};
  for (std::size_t head = shortest_head; head < word.size() && word.size() <= longest_word; ++head) {
    if (!term_for(word.substr(0, head))) continue;
    Words parts = parts_of(word.substr(head));
    if (parts.empty()) continue;
    parts.emplace(parts.begin(), word.substr(0, head));
    return parts;
  }
  return {};
}

struct Name {
  /// Without numbers and suffixes.
  Words words;
  bool follows_convention = false;
  /// What a normal map of this name would be.
  MapKind normal_kind = normal;
};

Name parse(std::string_view stem) {
  const Words pieces = cut(stem);
  Name name{.follows_convention = stem.starts_with("T_")};
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    std::string piece = pieces[i];
    const std::string next = i + 1 < pieces.size() ? pieces[i + 1] : " ";
    if (is_digit(piece[0]) && next == "k") name.follows_convention = true;
    if (is_digit(piece[0]) || (is_digit(next[0]) && next.size() == 1 && is_among(piece, format_words)))
      continue;
    // Capitals and punctuation cut "DirectX" and "Mask_Map" too.
    if (is_known(piece + next) && (next.size() > 1 || piece == "direct")) piece += pieces[++i];
    const Words parts = parts_of(piece);
    for (const std::string& word : parts.empty() ? Words{piece} : parts) {
      if (is_among(word, opengl_words)) {
        name.normal_kind = normal_gl;
      } else if (is_among(word, directx_words)) {
        name.normal_kind = normal_dx;
      } else if (!is_among(word, suffix_words)) {
        name.words.push_back(word);
      }
    }
  }
  return name;
}

/// The known words at the end. A single letter counts only as the last of several words, and alone.
std::vector<const Term*> closing_terms(const Words& words) {
  if (words.size() > 1 && words.back().size() == 1 && term_for(words.back())) return {term_for(words.back())};
  std::vector<const Term*> run;
  for (auto word = words.rbegin(); word != words.rend() && word->size() > 1 && term_for(*word); ++word)
    run.insert(run.begin(), term_for(*word));
  return run;
}

/// A name lists the channels in their order, except by glTF's and Unity's conventions for two.
decltype(NamedMap::channels) channels_of(const std::vector<const Term*>& run) {
  if (run.back()->kind == packed) return run.back()->channels;
  std::vector<MapKind> kinds;
  for (const Term* term : run) {
    if (term->kind != packed && std::ranges::count(kinds, term->kind) == 0) kinds.push_back(term->kind);
  }
  if (std::ranges::is_permutation(kinds, std::array{roughness, metalness})) return gltf_channels;
  if (kinds.size() == 2 && kinds[1] == gloss) return {kinds[0], std::nullopt, std::nullopt, gloss};
  decltype(NamedMap::channels) channels;
  std::copy_n(kinds.begin(), std::min(kinds.size(), channels.size()), channels.begin());
  return channels;
}

NamedMap map_of(std::vector<const Term*> run, const Name& name) {
  const auto is_certain = [&](const Term* term) {
    return term->trust == Trust::always || (term->trust == Trust::by_convention && name.follows_convention);
  };
  const Term* last = run.back();
  const auto main = std::find_if(run.rbegin(), run.rend(),
                                 [](const Term* term) { return role_of(term->kind) != Role::data; });
  if (main != run.rend()) {
    return {(*main)->kind == normal ? name.normal_kind : (*main)->kind, is_certain(*main),
            *main == last ? std::nullopt : std::optional(last->kind)};
  }
  // "MetalRough" is packed, but "rusty_metal_rough_1k" and "rusty_metal_ao" are one map of a metal.
  if (run.size() > 1 && run[0]->trust != Trust::always && run[0]->kind != specular &&
      (name.follows_convention || run[1]->kind != roughness))
    run.erase(run.begin());
  const bool is_packed =
      std::ranges::any_of(run, [last](const Term* term) { return term->kind != last->kind; });
  return {is_packed ? packed : last->kind, std::ranges::any_of(run, is_certain), std::nullopt,
          channels_of(run)};
}

/// Whether nearly all of some thousands of texels pass the test.
template <class Test>
bool mostly(ImageView image, Test test) {
  const auto texels = image.texels();
  const std::size_t stride = (texels.size() / 4096) | 1;
  std::size_t seen = 0;
  std::size_t passed = 0;
  for (std::size_t i = 0; i < texels.size(); i += stride, ++seen) passed += test(texels[i]) ? 1 : 0;
  return 10 * passed >= 9 * seen;
}

bool looks_like(MapKind kind, ImageView image) {
  // What JPEG and block formats may add to a channel.
  constexpr int noise = 6;
  const auto is_one_channel = [](Rgba t) {
    return t.a == 255 && std::abs(t.g - t.b) <= noise && (std::abs(t.r - t.g) <= noise || t.g <= noise);
  };
  // Occlusion is mostly light, and a surface is mostly either metal or not.
  const auto is_packed = [](Rgba t) { return t.r >= 128 && (t.b <= 4 * noise || t.b >= 255 - 4 * noise); };
  const auto is_tilt = [](Rgba t) {
    const auto v = to_vector(t);
    return v[0] * v[0] + v[1] * v[1] <= 1.1F && (t.b == 0 || t.b >= std::max(t.r, t.g));
  };
  if (role_of(kind) == Role::colour) return !is_normal_map(image);
  if (role_of(kind) == Role::normal) return !is_grey(image) && mostly(image, is_tilt);
  return mostly(image, is_one_channel) || (kind == packed && mostly(image, is_packed));
}

}  // namespace

Role role_of(MapKind kind) {
  if (kind == base_colour || kind == emissive) return Role::colour;
  return kind == normal || kind == normal_gl || kind == normal_dx ? Role::normal : Role::data;
}

std::optional<NamedMap> map_named(std::string_view stem) {
  const Name name = parse(stem);
  if (const std::vector<const Term*> run = closing_terms(name.words); !run.empty()) return map_of(run, name);
  // Some put the kind first or in the middle: "roughness_brick". Short words there are too often English.
  constexpr std::size_t shortest_word = 6;
  for (auto word = name.words.rbegin(); word != name.words.rend(); ++word) {
    const Term* term = term_for(*word);
    if (term && word->size() >= shortest_word)
      return NamedMap{map_of({term}, name).kind, false, std::nullopt, term->channels};
  }
  return std::nullopt;
}

std::string material_named(std::string_view stem) {
  const Words pieces = cut(stem);
  Words kept;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const std::string& piece = pieces[i];
    const std::string next = i + 1 < pieces.size() ? pieces[i + 1] : " ";
    // One material's maps may differ in their size, depth and format too.
    const bool is_pair = is_known(piece + next) || (is_digit(piece[0]) && is_among(next, "k px bit bits")) ||
                         (is_among(piece, format_words) && is_digit(next[0]));
    if (is_pair) {
      ++i;
    } else if (!is_known(piece) && parts_of(piece).empty() && !is_among(piece, suffix_words)) {
      kept.push_back(piece);
    }
  }
  return join(kept, " ");
}

std::optional<NamedMap> map_named(std::string_view stem, ImageView image) {
  const std::optional<NamedMap> map = map_named(stem);
  return map && (map->certain || looks_like(map->kind, image)) ? map : std::nullopt;
}

}  // namespace wavetex
