// Draws the rate-distortion curves of docs/choosing.md.

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "assets/generated/textures.hpp"
#include "bench/bench.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/metrics.hpp"

namespace wavetex::bench {
namespace {

struct Curve {
  std::string name;
  std::string colour;
  std::vector<std::string> specs;
};

std::string panel(const std::string& title, const std::vector<Image>& images,
                  const std::vector<Curve>& curves) {
  const auto x = [](double bpp) { return 40 + 30 * bpp; };
  const auto y = [](double psnr) { return 280 - 7 * (psnr - 20); };
  std::string svg = fmt::format(
      R"(<text x="160" y="18">{}: PSNR, dB</text><text x="160" y="314">Bits per texel</text>)", title);
  for (int bpp = 0; bpp <= 8; bpp += 2)
    svg +=
        fmt::format(R"(<path d="M{0} 35V280" stroke="#ddd"/><text x="{0}" y="295">{1}</text>)", x(bpp), bpp);
  for (int psnr = 20; psnr <= 55; psnr += 5)
    svg += fmt::format(R"(<path d="M40 {0}H280" stroke="#ddd"/><text x="26" y="{0}" dy="4">{1}</text>)",
                       y(psnr), psnr);
  // Cuts off what rises past the top line.
  svg += R"(<svg y="30" width="300" height="260" viewBox="0 30 300 260">)";
  for (const Curve& curve : curves) {
    std::string points;
    for (const std::string& spec : curve.specs) {
      double rate = 0;
      double quality = 0;
      for (const Image& image : images) {
        const Texture texture = encode(image, Spec(spec));
        rate += bits_per_texel(texture.levels[0].size(), image.size()) / static_cast<double>(images.size());
        quality += psnr(image, decode(texture)) / static_cast<double>(images.size());
      }
      points += fmt::format("{:.1f},{:.1f} ", x(rate), y(quality));
      svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3" fill="{}"/>)", x(rate), y(quality),
                         curve.colour);
    }
    svg += fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"2\"/>\n", points,
                       curve.colour);
  }
  return svg + "</svg>";
}

}  // namespace

void curves() {
  const std::vector<Curve> all{
      {"adaptive",
       "#1f6fd0",
       {"adaptive:bpp=1", "adaptive:bpp=2", "adaptive:bpp=4", "adaptive:bpp=6", "adaptive:bpp=8"}},
      {"wavelet",
       "#e08a00",
       {"wavelet:bpp=1", "wavelet:bpp=2", "wavelet:bpp=4", "wavelet:bpp=6", "wavelet:bpp=8"}},
      {"astcenc medium",
       "#1d9a5b",
       {"astcenc:block=10x10", "astcenc:block=8x8", "astcenc:block=6x5", "astcenc:block=4x4"}},
      {"bc1", "#d03a40", {"bc1"}}};
  std::string svg =
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 345" font-family="sans-serif" font-size="12" text-anchor="middle"><path d="M0 0H900V345H0z" fill="#fff"/>)";
  int left = 0;
  for (const auto& set : {std::pair{"Photographs", testing::kodak(4)},
                          {"Game textures", testing::game_textures()},
                          {"Text and flat colour", {assets::signs()}}}) {
    svg += fmt::format("\n<g transform=\"translate({})\">{}</g>", std::exchange(left, left + 300),
                       panel(set.first, set.second, all));
  }
  for (std::size_t i = 0; i < all.size(); ++i)
    svg += fmt::format(R"(<text x="{}" y="336" fill="{}" font-weight="bold">{}</text>)", 285 + 115 * i,
                       all[i].colour, all[i].name);
  write_file(testing::source_folder() / "docs/images/curves.svg", bytes_of(svg + "</svg>\n"));
}

}  // namespace wavetex::bench
