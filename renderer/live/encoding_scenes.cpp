#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/generated/screens.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/hdr_range.hpp"
#include "renderer/live/live_scene.hpp"
#include "renderer/live/reflection.hpp"

namespace wavetex {
namespace {

/// The sketch's own example.
class Crossfade : public EncodingScene {
 public:
  using EncodingScene::EncodingScene;

  void draw(const Camera& camera, const gl::RenderTarget& target) override {
    constexpr double seconds_per_fade = 3;
    const auto fade = static_cast<int>(camera.time / seconds_per_fade);
    for (const int screen : {fade, fade + 1}) {
      if (std::exchange(drawn_[screen % 2], screen) != screen) redraw(screen);
    }
    const auto program = device_.screen_program_in("scenes/crossfade.frag");
    program->set("fade", static_cast<float>(camera.time / seconds_per_fade - fade));
    screens_[fade % 2].bind(0);
    screens_[(fade + 1) % 2].bind(1);
    target.begin({0, 0, 0, 255});
    const int width = std::min(target.size().width, target.size().height * size.width / size.height);
    const int height = width * size.height / size.width;
    glViewport((target.size().width - width) / 2, (target.size().height - height) / 2, width, height);
    device_.draw_screen(*program);
    compressor_.count_frame(screens_[0], 2);
  }

 private:
  static constexpr Extent size{1024, 576};

  void redraw(int screen) {
    const auto program = device_.screen_program_in("scenes/interface.frag");
    program->set("moment", static_cast<float>(screen % 100));
    widgets_[screen % 2].bind(0);
    canvas_.bind();
    device_.draw_screen(*program);
    compressor_.update(canvas_.colour(), screens_[screen % 2]);
  }

  gl::RenderTarget canvas_{size};
  std::array<gl::Texture, 2> widgets_{gl::Texture(assets::interface_screen(size, 0)),
                                      gl::Texture(assets::interface_screen(size, 1))};
  std::array<gl::Texture, 2> screens_{compressor_.make_texture(size, 1), compressor_.make_texture(size, 1)};
  std::array<int, 2> drawn_{-1, -1};
};

/// The thesis's use: a browser's tiles.
class Webpage : public EncodingScene {
 public:
  using EncodingScene::EncodingScene;

  void draw(const Camera& camera, const gl::RenderTarget& target) override {
    const int top = static_cast<int>(std::fmod(camera.time * 140, 1e6));
    const int columns = ceil_div(std::max(target.size().width, 640), side);
    const int first = top / side;
    const int last = (top + target.size().height - 1) / side;
    std::erase_if(rows_, [&](const auto& row) {
      return row.first < first || row.first > last || std::ssize(row.second.tiles) != columns;
    });
    for (int row = first; row <= last; ++row) {
      if (!rows_.contains(row)) rows_[row] = make_row(row, columns);
    }
    target.bind();
    const int left = (target.size().width - columns * side) / 2;
    for (const auto& row : rows_) {
      for (int column = 0; column < columns; ++column) {
        const glm::ivec2 corner(left + column * side, row.first * side - top);
        draw_picture(device_, row.second.tiles[column], corner, corner + side);
        if (!row.second.kinds.empty()) draw_tint(row.second.kinds[column], corner);
      }
    }
    compressor_.count_frame(rows_[first].tiles[0], columns * (last + 1 - first));
  }

 private:
  static constexpr int side = 256;

  struct Row {
    std::vector<gl::Texture> tiles;
    std::vector<gl::Texture> kinds;
  };

  Row make_row(int number, int columns) {
    const Image strip = assets::webpage({columns * side, side}, number * side);
    Image tile({side, side});
    Row row;
    for (int column = 0; column < columns; ++column) {
      for (int y = 0; y < side; ++y)
        std::copy_n(&strip.row(y)[std::ptrdiff_t{column} * side], side, tile.row(y));
      const gl::Texture source(tile);
      compressor_.update(source, row.tiles.emplace_back(compressor_.make_texture(tile.size(), 1)));
      BlockEncoder* encoder = compressor_.encoder();
      if (!settings_.show_blocks || !encoder || !format_of(encoder->spec()).inspect) continue;
      const Picture map =
          format_of(encoder->spec())
              .inspect({encoder->spec(), tile.size(), ColourSpace::srgb, {encoder->blocks_of(source, 0)}})
              .pictures[0];
      row.kinds.emplace_back(map.image).set_filtering(Filtering::nearest);
      for (const LegendEntry& entry : map.legend) {
        // A label ends in its share of this one tile.
        if (std::ranges::find(legend_, entry.colour, &LegendEntry::colour) == legend_.end())
          legend_.push_back({entry.colour, entry.label.substr(0, entry.label.rfind(' '))});
      }
    }
    return row;
  }

  void draw_tint(const gl::Texture& kinds, glm::ivec2 corner) {
    glEnable(GL_BLEND);
    glBlendColor(0, 0, 0, 0.65F);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    draw_picture(device_, kinds, corner, corner + side);
    glDisable(GL_BLEND);
  }

  std::map<int, Row> rows_;
};

}  // namespace

void draw_picture(gl::Device& device, const gl::Texture& texture, glm::ivec2 corner, glm::ivec2 end) {
  glViewport(corner.x, corner.y, end.x - corner.x, end.y - corner.y);
  texture.bind(0);
  device.draw_screen(*device.screen_program_in("scenes/picture.frag"));
}

bool draws_in_hdr(std::string_view scene) { return scene == "reflection"; }

std::vector<std::string_view> dynamic_formats(bool hdr) {
  std::vector<std::string_view> names = realtime_formats();
  if (!hdr) std::erase_if(names, [](std::string_view name) { return is_hdr(Spec(name)); });
  names.insert(names.begin(), format_of(Spec()).name);
  if (hdr) names.push_back(format_of(uncompressed_hdr_spec()).name);
  return names;
}

void require_suits_scene(const Spec& spec, std::string_view scene) {
  if (is_hdr(spec) && !draws_in_hdr(scene))
    fail(ErrorKind::usage,
         "{} is for HDR, and the scene '{}' has 8 bits; use --scene reflection, or one of {}", spec.name(),
         scene, join(dynamic_formats(false), ", "));
  if (!is_uncompressed(spec)) require_realtime(spec);
}

std::unique_ptr<EncodingScene> make_encoding_scene(std::string_view name, gl::Device& device,
                                                   const EncodingSettings& settings) {
  require_suits_scene(settings.spec, name);
  if (name == "crossfade") return std::make_unique<Crossfade>(device, settings);
  if (name == "reflection") return make_reflection(device, settings);
  if (name == "webpage") return std::make_unique<Webpage>(device, settings);
  fail(ErrorKind::usage, "the scene '{}' compresses nothing as it runs; use crossfade, reflection or webpage",
       name);
}

}  // namespace wavetex
