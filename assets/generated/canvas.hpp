#pragma once

#include <string_view>

#include "wavetex/image.hpp"

namespace wavetex::assets {

struct Box {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

/// Draws antialiased shapes and text on an image, clipped to it.
class Canvas {
 public:
  /// Letters on whole pixels are sharper, and exactly spaced ones read better.
  enum class Spacing { exact, whole_pixels };

  /// The image shows the rows from `top` on.
  explicit Canvas(Image& image, int top = 0, Spacing spacing = Spacing::exact)
      : image_(image), top_(top), spacing_(spacing) {}

  void fill(Box box, Rgba colour, int corner_radius = 0) { gradient(box, colour, colour, corner_radius); }
  /// From the top left to the bottom right.
  void gradient(Box box, Rgba from, Rgba to, int corner_radius = 0);
  /// ASCII. Gives the x at which the text ends.
  int text(int x, int baseline, float height, std::string_view words, Rgba colour);
  [[nodiscard]] static int text_width(float height, std::string_view words);
  void picture(int x, int y, ImageView source);

 private:
  void blend(int x, int y, Rgba colour, float cover);

  Image& image_;
  int top_;
  Spacing spacing_;
};

}  // namespace wavetex::assets
