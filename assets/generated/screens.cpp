#include "assets/generated/screens.hpp"

#include <glm/common.hpp>

#include <array>
#include <string>

#include "assets/generated/canvas.hpp"
#include "assets/generated/noise.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/core/fmt.hpp"

namespace wavetex::assets {
namespace {

constexpr Rgba white{255, 255, 255};
constexpr Rgba ink{34, 34, 34};
constexpr int section_height = 640;

std::string sentence(int count, int line, int seed) {
  constexpr std::array words{"texture",   "of", "the",    "block", "colour", "a",
                             "wavelet",   "is", "memory", "and",   "sample", "each",
                             "bandwidth", "in", "detail", "frame", "with",   "shader"};
  std::string text;
  for (int i = 0; i < count; ++i)
    text += fmt::format("{}{}", i > 0 ? " " : "",
                        words[static_cast<std::size_t>(random_at(i, line, seed) * words.size())]);
  text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

void paragraph(Canvas& canvas, Box box, int seed) {
  for (int y = box.y + 18, line = 0; y < box.y + box.height; y += 24, ++line) {
    int x = box.x;
    for (int word = 0; x < box.x + box.width - 110 && (line % 5 < 4 || word < 4); ++word) {
      std::string text = sentence(1, 100 * line + word, seed) + " ";
      if (word > 0 || line % 5 > 0) text[0] = static_cast<char>(text[0] - 'A' + 'a');
      x = canvas.text(x, y, 17, text, random_at(word, line, seed) < 0.04F ? Rgba{20, 90, 200} : ink);
    }
  }
}

void draw_section(Canvas& canvas, int width, int section, Box visible) {
  const int top = section * section_height;
  const int margin = width / 8;
  const float hue = 0.58F + 0.23F * static_cast<float>(section);
  const Rgba accent = to_rgba(0.8F * hue_colour(hue));
  canvas.gradient({0, top, width, 120}, accent, to_rgba(0.55F * hue_colour(hue + 0.12F)));
  canvas.text(margin, top + 76, 44, sentence(4, 0, section), white);

  const Box picture{section % 2 == 0 ? width - margin - 288 : margin, top + 150, 288, 288};
  if (picture.y < visible.y + visible.height && picture.y + picture.height > visible.y) {
    canvas.picture(picture.x, picture.y,
                   (section % 2 == 0 ? marble : masonry)({picture.width, picture.height}, section));
  }
  paragraph(canvas,
            {section % 2 == 0 ? margin : margin + 320, picture.y, width - 2 * margin - 320, picture.height},
            section);
  const int card_width = (width - 2 * margin - 48) / 3;
  for (int i = 0; i < 3; ++i) {
    const Box card{margin + i * (card_width + 24), top + 470, card_width, 130};
    canvas.fill(card, {243, 244, 247}, 10);
    canvas.text(card.x + 20, card.y + 40, 22, sentence(2, i + 1, section), ink);
    canvas.fill({card.x + 20, card.y + 70, 130, 38}, accent, 19);
    canvas.text(card.x + 46, card.y + 95, 17, "Read more", white);
  }
}

}  // namespace

Image webpage(Extent size, int top) {
  Image image(size, white);
  Canvas canvas(image, top);
  for (int section = top / section_height; section * section_height < top + size.height; ++section)
    draw_section(canvas, size.width, section, {0, top, size.width, size.height});
  return image;
}

Image interface_screen(Extent size, int screen) {
  constexpr std::array names{"Photos", "Music", "Maps",  "Notes", "Mail",
                             "Clock",  "Files", "Games", "News",  "Radio"};
  Image image(size, {0, 0, 0, 0});
  Canvas canvas(image);
  canvas.fill({0, 0, size.width, 44}, {12, 14, 20, 220});
  canvas.text(24, 29, 20, screen == 0 ? "Home" : "Settings", white);
  canvas.text(size.width - 76, 29, 20, "09:41", white);
  for (int i = 0; i < (screen == 0 ? 10 : 6); ++i) {
    const Rgba colour = to_rgba(hue_colour(0.37F * static_cast<float>(i)));
    if (screen == 0) {
      const Box icon{size.width * (2 * (i % 5) + 1) / 10 - 56, size.height * (1 + 2 * (i / 5)) / 5, 112, 112};
      canvas.gradient(icon, colour, to_rgba(0.6F * hue_colour(0.37F * static_cast<float>(i) + 0.1F)), 26);
      canvas.text(icon.x + 36, icon.y + 80, 72, std::string(1, names[i][0]), white);
      canvas.text(icon.x + 26, icon.y + 142, 20, names[i], white);
    } else {
      const Box row{size.width / 6, 72 + i * (size.height - 90) / 6, size.width * 2 / 3,
                    (size.height - 90) / 6 - 12};
      canvas.fill(row, {248, 249, 252}, 12);
      canvas.fill({row.x + 14, row.y + 14, row.height - 28, row.height - 28}, colour, 10);
      canvas.text(row.x + row.height + 4, row.y + 30, 21, names[i], ink);
      canvas.text(row.x + row.height + 4, row.y + 52, 15, sentence(7, i, 1), {110, 114, 124});
      canvas.fill({row.x + row.width - 76, row.y + 20, 56, 28},
                  i % 3 == 0 ? Rgba{196, 198, 206} : Rgba{52, 190, 96}, 14);
      canvas.fill({row.x + row.width - (i % 3 == 0 ? 74 : 46), row.y + 22, 24, 24}, white, 12);
    }
  }
  return image;
}

}  // namespace wavetex::assets
