#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "assets/material.hpp"
#include "wavetex/files.hpp"

namespace wavetex {

struct Model;

/// What a user says of a picture. It outranks the file's marks, its name and its content.
struct Overrides {
  std::optional<Role> role;
  std::optional<Alpha> alpha;
  /// For `Alpha::cutout`.
  float cutoff = Description{}.cutoff;
  std::optional<ColourSpace> colour_space;
  /// Whether the file's own mips are replaced by filtered ones.
  bool new_mips = false;
  /// Whether a colour picture with another profile or other primaries is converted to sRGB's.
  bool to_srgb = false;
  /// In a folder of maps: what a file, by its name without the folder, is to be. See `map_kind_words`.
  std::map<std::string, std::string> map_kinds{};

  friend bool operator==(const Overrides&, const Overrides&) = default;
};

/// A picture to encode, and the texture that it was decoded from if it came compressed.
struct SourceImage {
  std::string name;
  Image image;
  ColourSpace colour_space = ColourSpace::srgb;
  std::shared_ptr<const Texture> stored;
  std::size_t file_bytes = 0;
  /// Whether `image` is what `stored` was made from, and not just its decoding.
  bool has_original = false;
  Description description{};
  /// What its role was taken from, in words for people, such as "its name".
  std::string role_source{};
  /// Levels 1 and up, if the file has its own.
  std::vector<Image> own_mips{};
  /// Level 0 and those, if the file has more than 8 bits.
  std::vector<DeepImage> deep_levels{};
  /// Whether neither the user nor the file said what its alpha is.
  bool alpha_is_guessed = false;
  /// Level 0 and any own mips, if the file is HDR. `image` is then what 8 bits can show of it.
  std::vector<HdrImage> hdr_levels{};
  /// The name of its profile or primaries, if it is colour and they are not sRGB's, converted or not.
  std::string foreign_profile{};

  /// `options`, with all that is known of this picture. They point into it.
  [[nodiscard]] EncodeOptions described(EncodeOptions options = {}) const {
    options.colour_space = colour_space;
    options.description = description;
    // Encoders guess the same, and then keep the colour under it.
    if (alpha_is_guessed && description.alpha == Alpha::opacity) options.description.alpha.reset();
    options.own_mips = own_mips;
    options.deep_levels = deep_levels;
    options.hdr_levels = hdr_levels;
    options.stored = has_original ? nullptr : stored.get();
    return options;
  }
};

/// What a scene shows: one picture, or a material or a model and all its maps.
struct Subject {
  std::string name;
  /// Never empty. A scene that shows one picture shows the first.
  std::vector<std::shared_ptr<const SourceImage>> images;
  std::shared_ptr<const Model> model;
  /// Of the file that was opened.
  int faces = 1;
  int layers = 1;
  std::vector<std::string> warnings;
  /// Empty for pictures that make no material.
  std::vector<Material> materials{};
  /// The files that it was read from, besides the one that was opened.
  std::vector<std::filesystem::path> files{};
  /// A panorama that lights it, in place of the generated sky.
  std::shared_ptr<const HdrImage> environment{};
};

/// Opens a picture, a texture file, a model or a material's folder.
[[nodiscard]] Subject load_subject(const std::filesystem::path& path, const LoadOptions& options = {},
                                   const Overrides& overrides = {});

/// A picture's or texture's file, of which `use` says what the model or the material knows. Adds to
/// `warnings`.
[[nodiscard]] SourceImage read_source(std::string name, ByteSpan file, const Description& use,
                                      const Overrides& overrides, std::vector<std::string>& warnings);

/// One face or layer out of `file`, which is a texture file. Adds to `warnings`.
[[nodiscard]] SourceImage decoded_source(std::string name, ByteSpan file, Texture texture,
                                         const Overrides& overrides, std::vector<std::string>& warnings,
                                         const Description& use = {});

/// A texture file's subject, paired with the picture that it was made from. Throws if their sizes differ.
[[nodiscard]] Subject with_source(Subject compressed, Image original);
/// The same, but all that is known of the picture replaces what the texture file said.
[[nodiscard]] Subject with_source(Subject compressed, const SourceImage& original);

/// One of `assets::default_textures`.
[[nodiscard]] Subject default_subject(std::size_t index = 0, const Overrides& overrides = {});

[[nodiscard]] Subject subject_of(std::string name, Image image, const Overrides& overrides = {});

}  // namespace wavetex
