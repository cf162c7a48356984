#pragma once

#include <optional>
#include <span>
#include <vector>

#include "wavetex/texture.hpp"

// TIFF's decompressed samples as texels. libtiff's own conversion takes few depths, drops the alpha of
// palettes and inks, and multiplies other colours by theirs.

namespace wavetex {

struct TiffSamples {
  enum class Model { grey, inverted_grey, palette, rgb, cmyk };

  Model model = Model::grey;
  /// From 1 to 32.
  int bits = 8;
  bool is_signed = false;
  /// Of a texel, with those that are neither colour nor alpha.
  int count = 1;
  /// Whether each sample has a plane of its own.
  bool planar = false;
  /// Which sample is the alpha.
  std::optional<int> alpha;
  bool premultiplied = false;
  /// A colour for every value of `bits` bits.
  std::vector<Rgba> palette;
  /// Whether CMYK is given as its four inks, with no alpha.
  bool keeps_inks = false;

  [[nodiscard]] int colours() const { return model == Model::cmyk ? 4 : model == Model::rgb ? 3 : 1; }
  [[nodiscard]] int planes() const { return planar ? count : 1; }
  /// In one plane.
  [[nodiscard]] std::size_t row_bytes(int width) const;
  /// `rows` has the same row of every plane, each at least as wide as `texels`.
  /// For `Rgba`, and unless there is a palette for `DeepTexel`.
  template <class Texel>
  void convert_row(std::span<const ByteSpan> rows, std::span<Texel> texels) const;
};

}  // namespace wavetex
