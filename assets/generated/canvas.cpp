#include "assets/generated/canvas.hpp"

#include <stb_truetype.h>

#include <algorithm>
#include <cmath>

#include "codecs/core/embedded.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::assets {
namespace {

struct Font {
  stbtt_fontinfo info{};
  float scale;

  explicit Font(float height) {
    stbtt_InitFont(&info, embedded_fonts()[0].bytes.data(), 0);
    scale = stbtt_ScaleForPixelHeight(&info, height);
  }
  [[nodiscard]] float advance(char letter) const {
    int units = 0;
    stbtt_GetCodepointHMetrics(&info, letter, &units, nullptr);
    return static_cast<float>(units) * scale;
  }
};

}  // namespace

void Canvas::blend(int x, int y, Rgba colour, float cover) {
  y -= top_;
  if (x < 0 || y < 0 || x >= image_.width() || y >= image_.height()) return;
  Rgba& texel = image_.at(x, y);
  for (int c = 0; c < 4; ++c) texel[c] = to_byte(texel[c] * (1 - cover) + colour[c] * cover);
}

void Canvas::gradient(Box box, Rgba from, Rgba to, int corner_radius) {
  for (int y = std::max(0, top_ - box.y); y < std::min(box.height, top_ + image_.height() - box.y); ++y) {
    for (int x = 0; x < box.width; ++x) {
      const int into_x = corner_radius - std::min(x, box.width - 1 - x);
      const int into_y = corner_radius - std::min(y, box.height - 1 - y);
      const double cover =
          into_x > 0 && into_y > 0 ? corner_radius + 0.5 - std::hypot(into_x - 0.5, into_y - 0.5) : 1;
      const float t = static_cast<float>(x + y) / static_cast<float>(box.width + box.height);
      Rgba colour = from;
      for (int c = 0; c < 4 && from != to; ++c) colour[c] = to_byte(from[c] * (1 - t) + to[c] * t);
      blend(box.x + x, box.y + y, colour, static_cast<float>(std::clamp(cover, 0.0, 1.0)));
    }
  }
}

int Canvas::text(int x, int baseline, float height, std::string_view words, Rgba colour) {
  const Font font(height);
  const int reach = static_cast<int>(height) + 1;
  const bool visible = baseline + reach > top_ && baseline - reach < top_ + image_.height();
  auto pen = static_cast<float>(x);
  for (const char letter : words) {
    const auto whole = static_cast<int>(std::floor(pen));
    Box glyph;
    unsigned char* cover =
        visible ? stbtt_GetCodepointBitmapSubpixel(&font.info, font.scale, font.scale, pen - std::floor(pen),
                                                   0, letter, &glyph.width, &glyph.height, &glyph.x, &glyph.y)
                : nullptr;
    for (int i = 0; cover && i < glyph.width * glyph.height; ++i)
      blend(whole + glyph.x + i % glyph.width, baseline + glyph.y + i / glyph.width, colour,
            cover[i] / 255.0F);
    stbtt_FreeBitmap(cover, nullptr);
    pen += spacing_ == Spacing::exact ? font.advance(letter) : std::round(font.advance(letter));
  }
  return static_cast<int>(std::lround(pen));
}

int Canvas::text_width(float height, std::string_view words) {
  const Font font(height);
  float width = 0;
  for (const char letter : words) width += font.advance(letter);
  return static_cast<int>(std::lround(width));
}

void Canvas::picture(int x, int y, ImageView source) {
  for (int row = 0; row < source.height(); ++row) {
    for (int column = 0; column < source.width(); ++column)
      blend(x + column, y + row, source.at(column, row), 1);
  }
}

}  // namespace wavetex::assets
