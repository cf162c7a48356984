#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/containers/shape.hpp"
#include "wavetex/files.hpp"

namespace wavetex {

/// One texture out of a file, and what else the file offers.
struct StoredTexture {
  Texture texture;
  int faces = 1;
  int layers = 1;
  bool is_volume = false;
  /// What the reader changed or left out. They do not name the file.
  std::vector<std::string> warnings{};
};

/// What a container's reader gives: the shape of the whole file, and the images that were picked.
struct Contents {
  Shape shape;
  std::vector<Texture> images;
  std::vector<std::string> warnings;
};

/// What a container's writer is given: checked images, all alike, that fill the shape.
struct SetView {
  Shape shape;
  std::span<const Texture> images;

  [[nodiscard]] const Texture& first() const { return images.front(); }
};

struct Container {
  std::string_view extension;
  std::string_view name;
  /// The bytes that every such file starts with.
  std::string_view magic;
  /// Whether the container has a code for the format.
  bool (*holds)(const Spec& spec) = nullptr;
  Contents (*read)(ByteSpan file, const Pick& pick) = nullptr;
  Bytes (*write)(const SetView& set, const SaveOptions& options) = nullptr;
  bool holds_mips = true;
  bool holds_zstd = false;
  /// Cube maps, arrays and volumes.
  bool holds_sets = true;
  /// Whether it also holds sets that no GPU has: cube maps that are not square, and volumes whose slices each
  /// have mips.
  bool holds_any_set = false;
};

[[nodiscard]] std::span<const Container> containers();
/// Null if the extension (lower case, no dot) is not a container's.
[[nodiscard]] const Container* container_named(std::string_view extension);
/// The same, but throws Error{usage} with the list of extensions.
[[nodiscard]] const Container& require_container(std::string_view extension);
/// Null if the bytes are not a container's.
[[nodiscard]] const Container* container_of(ByteSpan file);

/// Throws, with the containers that can, unless this one can take such a texture.
void check_holds(const Container& container, const Spec& spec, bool mips, const SaveOptions& options,
                 Shape shape = {});

/// Adds `Format::warnings` of the first image that has any, so that a damaged array does not bury its user.
void add_format_warnings(Contents& contents);

/// These check the textures as well as the container, and take memory only for the images that they give.
/// A picture gives one uncompressed level.
[[nodiscard]] Contents read_contents(ByteSpan file, const Pick& pick);
[[nodiscard]] StoredTexture read_texture(ByteSpan file, const LoadOptions& options = {});
[[nodiscard]] TextureSet read_textures(ByteSpan file, const Pick& pick = {});

/// A supercompressed texture goes into a standard container as its blocks.
[[nodiscard]] Bytes write_texture(const Container& container, const Texture& texture,
                                  const SaveOptions& options = {});
[[nodiscard]] Bytes write_textures(const Container& container, const TextureSet& set,
                                   const SaveOptions& options = {});

}  // namespace wavetex
