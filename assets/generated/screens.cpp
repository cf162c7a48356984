#include "assets/generated/screens.hpp"

#include <glm/common.hpp>

#include <array>
#include <string>
#include <string_view>

#include "assets/generated/canvas.hpp"
#include "assets/generated/noise.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::assets {
namespace {

constexpr Rgba white{255, 255, 255};
constexpr Rgba ink{34, 34, 34};
constexpr int section_height = 640;

struct Article {
  std::string_view title;
  /// Paragraphs, with a line end between them. A word that starts with * is a link.
  std::string_view text;
  std::array<std::string_view, 3> cards;
};

constexpr std::array<Article, 3> articles{
    {{"A page is made of tiles",
      "A browser does not draw its text again for every frame. It draws the page once into square *tiles, "
      "keeps them on the GPU, and slides them about as you scroll.\n"
      "Uncompressed, a tile of 256 by 256 pixels takes 256 KiB, and a long page takes hundreds of them. As "
      "*BC1 the same tile takes 32 KiB. The words that you are reading were compressed a moment before they "
      "came into view.\n"
      "Look closely at a blue link, or at the edge of a button, to see what that costs.",
      {"How tiles are kept", "Memory on a phone", "Smooth scrolling"}},
     {"Text is the hard part",
      "A *block format stores two colours for each 4 by 4 texels, and puts every texel somewhere on the line "
      "between them. Black letters on white lie on one such line, so they stay sharp.\n"
      "Trouble starts where three colours meet: a link beside plain text, or a caption on a gradient. *ASTC "
      "and *BC7 can split such a block in two, and give each part a line of its own.\n"
      "Most of a page is plain white, which an encoder can tell at a glance.",
      {"Two colours a block", "Splitting a block", "Flat areas are quick"}},
     {"When compression pays",
      "Compressing a tile means reading it once more and writing its blocks. From then on, each frame reads "
      "an eighth or a quarter of the bytes. So it pays for any tile that stays on screen for *two frames.\n"
      "An *offline encoder may search for seconds. One that runs while you scroll has a few milliseconds, "
      "and makes one good guess for each block.\n"
      "The panel beside this page shows the time, the quality and the traffic as they are measured.",
      {"The break-even point", "One guess a block", "Encoding on the GPU"}}}};

void draw_text(Canvas& canvas, Box box, std::string_view text) {
  constexpr float height = 19;
  constexpr int line_height = 25;
  int y = box.y + 18;
  for (const std::string_view paragraph : split(text, '\n')) {
    int x = box.x;
    for (std::string_view word : split(paragraph, ' ')) {
      const bool is_link = word.starts_with('*');
      word.remove_prefix(is_link ? 1 : 0);
      if (x > box.x && x + Canvas::text_width(height, word) > box.x + box.width) {
        x = box.x;
        y += line_height;
      }
      if (y > box.y + box.height) return;
      x = canvas.text(x, y, height, std::string(word) + " ", is_link ? Rgba{20, 90, 200} : ink);
    }
    y += line_height * 3 / 2;
  }
}

void draw_section(Canvas& canvas, int width, int section, Box visible) {
  const int top = section * section_height;
  const int margin = width / 10;
  const Article& article = articles[section % articles.size()];
  const float hue = 0.58F + 0.23F * static_cast<float>(section);
  const Rgba accent = to_rgba(0.8F * hue_colour(hue));
  canvas.gradient({0, top, width, 120}, accent, to_rgba(0.55F * hue_colour(hue + 0.12F)));
  canvas.text(margin, top + 76, 44, article.title, white);

  const Box picture{section % 2 == 0 ? width - margin - 288 : margin, top + 150, 288, 288};
  if (picture.y < visible.y + visible.height && picture.y + picture.height > visible.y) {
    canvas.picture(picture.x, picture.y,
                   (section % 2 == 0 ? marble : masonry)({picture.width, picture.height}, section));
  }
  draw_text(
      canvas,
      {section % 2 == 0 ? margin : margin + 320, picture.y, width - 2 * margin - 320, picture.height + 20},
      article.text);
  const int card_width = (width - 2 * margin - 48) / 3;
  for (int i = 0; i < 3; ++i) {
    const Box card{margin + i * (card_width + 24), top + 470, card_width, 130};
    canvas.fill(card, {243, 244, 247}, 10);
    canvas.text(card.x + 20, card.y + 40, 22, article.cards[i], ink);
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
  constexpr std::array settings{
      "Back up new pictures when the phone is charging", "Keep downloaded albums on this device",
      "Show traffic and road works along the route",     "Sort notes by the day they were last changed",
      "Fetch new messages every fifteen minutes",        "Set the time zone from where you are"};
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
      canvas.text(row.x + row.height + 4, row.y + 52, 15, settings[i], {110, 114, 124});
      canvas.fill({row.x + row.width - 76, row.y + 20, 56, 28},
                  i % 3 == 0 ? Rgba{196, 198, 206} : Rgba{52, 190, 96}, 14);
      canvas.fill({row.x + row.width - (i % 3 == 0 ? 74 : 46), row.y + 22, 24, 24}, white, 12);
    }
  }
  return image;
}

}  // namespace wavetex::assets
