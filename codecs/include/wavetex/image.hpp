#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace wavetex {

/// The longest side of any image or texture, in texels.
inline constexpr int max_side = 16384;

struct Extent {
  int width = 0;
  int height = 0;

  [[nodiscard]] constexpr std::size_t area() const {
    return static_cast<std::size_t>(width) * static_cast<std::size_t>(height);
  }
  friend bool operator==(Extent, Extent) = default;
};

/// Red, green, blue and straight (not premultiplied) alpha.
struct Rgba {
  std::uint8_t r = 0;
  std::uint8_t g = 0;
  std::uint8_t b = 0;
  std::uint8_t a = 255;

  /// Channel 0 is red and 3 is alpha.
  constexpr std::uint8_t& operator[](int c) { return c == 0 ? r : c == 1 ? g : c == 2 ? b : a; }
  constexpr std::uint8_t operator[](int c) const { return c == 0 ? r : c == 1 ? g : c == 2 ? b : a; }
  friend bool operator==(Rgba, Rgba) = default;
};

/// Borrowed texels, top row first, with no gap between rows.
class ImageView {
 public:
  /// Throws Error{usage} unless `texels` holds exactly `size`.
  ImageView(std::span<const Rgba> texels, Extent size);

  [[nodiscard]] Extent size() const { return size_; }
  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  [[nodiscard]] std::span<const Rgba> texels() const { return {texels_, size_.area()}; }
  [[nodiscard]] const Rgba* row(int y) const { return texels_ + std::ptrdiff_t{y} * size_.width; }
  [[nodiscard]] Rgba at(int x, int y) const { return row(y)[x]; }

 private:
  const Rgba* texels_;
  Extent size_;
};

/// Owned texels, top row first, with no gap between rows.
class Image {
 public:
  Image() = default;
  /// Throws Error{too_large} for a side above `max_side`, and Error{corrupt} for one below 1.
  explicit Image(Extent size, Rgba fill = {});
  explicit Image(ImageView source);

  [[nodiscard]] Extent size() const { return size_; }
  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  [[nodiscard]] std::span<Rgba> texels() { return texels_; }
  [[nodiscard]] std::span<const Rgba> texels() const { return texels_; }
  [[nodiscard]] Rgba* row(int y) { return texels_.data() + std::ptrdiff_t{y} * size_.width; }
  [[nodiscard]] const Rgba* row(int y) const { return texels_.data() + std::ptrdiff_t{y} * size_.width; }
  [[nodiscard]] Rgba& at(int x, int y) { return row(y)[x]; }
  [[nodiscard]] Rgba at(int x, int y) const { return row(y)[x]; }

  operator ImageView() const { return {texels_, size_}; }
  friend bool operator==(const Image&, const Image&) = default;

 private:
  Extent size_;
  std::vector<Rgba> texels_;
};

/// Red, green, blue and straight alpha from 0 to 65535, top row first, with no gap between rows.
struct DeepImage {
  Extent size;
  std::vector<std::array<std::uint16_t, 4>> texels;

  friend bool operator==(const DeepImage&, const DeepImage&) = default;
};

/// An IEEE 754 float of 16 bits.
struct Half {
  std::uint16_t bits = 0;

  friend bool operator==(Half, Half) = default;
};

/// Rounds to the nearest, and to infinity from 65520 up.
[[nodiscard]] Half to_half(float value);
[[nodiscard]] float to_float(Half value);

/// Linear red, green, blue and straight alpha of any range, top row first, with no gap between rows.
struct HdrImage {
  Extent size;
  std::vector<std::array<Half, 4>> texels;

  friend bool operator==(const HdrImage&, const HdrImage&) = default;
};

}  // namespace wavetex
