// Quality, size and speed on one thread, each beside its peer.

#include <squish.h>
#include <stb_dxt.h>
#include <stb_image_write.h>
#include <tiny_obj_loader.h>

#include <hwy/targets.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/generated/screens.hpp"
#include "assets/models/obj/obj.hpp"
#include "bench/bench.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/metrics.hpp"

namespace wavetex::bench {
namespace {

using Images = std::vector<Image>;
using Encoder = std::function<Texture(const Image&)>;

Encoder own(const std::string& spec) {
  return [spec = Spec(spec)](const Image& image) { return encode(image, spec, {.threads = 1}); };
}

Encoder bc1_peer(void (*compress)(const std::uint8_t* texels, std::uint8_t* block)) {
  return [compress](const Image& image) {
    Bytes blocks(image.size().area() / 2);
    std::array<Rgba, 16> texels;
    for (std::size_t i = 0, across = image.width() / 4; i < blocks.size() / 8; ++i) {
      for (std::size_t y = 0; y < 4; ++y)
        std::memcpy(&texels[4 * y], image.row(static_cast<int>(i / across * 4 + y)) + i % across * 4, 16);
      compress(&texels[0].r, &blocks[8 * i]);
    }
    return Texture{Spec("bc1"), image.size(), ColourSpace::srgb, {std::move(blocks)}};
  };
}

struct Score {
  double psnr = 0;
  double ssim = 0;
  double bpp = 0;
  double megatexels_per_second = 0;
  std::vector<double> each;
};

std::vector<Score> race(const Images& images, const std::vector<Encoder>& encoders, int runs = 1) {
  std::vector<Score> scores(encoders.size());
  std::vector<double> seconds(encoders.size());
  const auto count = static_cast<double>(images.size());
  for (const Image& image : images) {
    std::vector<Texture> textures(encoders.size());
    std::vector<std::function<void()>> rivals(encoders.size());
    for (std::size_t i = 0; i < rivals.size(); ++i) rivals[i] = [&, i] { textures[i] = encoders[i](image); };
    const std::vector<double> best = best_seconds(rivals, runs);
    for (std::size_t i = 0; i < rivals.size(); ++i) {
      const Image decoded = decode(textures[i]);
      scores[i].psnr += scores[i].each.emplace_back(psnr(image, decoded)) / count;
      scores[i].ssim += ssim(image, decoded) / count;
      scores[i].bpp += bits_per_texel(textures[i].levels[0].size(), image.size()) / count;
      scores[i].megatexels_per_second =
          count * static_cast<double>(image.size().area()) / 1e6 / (seconds[i] += best[i]);
    }
  }
  return scores;
}

Score score(const Images& images, const std::string& spec) {
  return race(images, {[&](const Image& image) { return encode(image, Spec(spec)); }})[0];
}

void print_race(std::string_view spec, const Score& ours, std::string_view peer, const Score& theirs) {
  print_row(fmt::format("`{}`", spec),
            fmt::format("{:.2f} dB at {:.1f}x", ours.psnr,
                        ours.megatexels_per_second / theirs.megatexels_per_second),
            fmt::format("{}: {:.2f} dB at {:.2f} Mtexel/s", peer, theirs.psnr, theirs.megatexels_per_second));
}

void print_curve(std::string_view set, const Images& images, const std::string& name,
                 std::string_view beside = "") {
  std::string points;
  for (const int bpp : {2, 4, 6})
    points +=
        fmt::format("{}{:.2f}", bpp > 2 ? ", " : "", score(images, fmt::format("{}bpp={}", name, bpp)).psnr);
  print_row(fmt::format("`{}bpp=2`, 4, 6 on {}", name, set), points + " dB", beside);
}

}  // namespace

void wavelet_formats() {
  const Images photographs = testing::kodak();
  print_curve("Kodak", photographs, "wavelet:filter=haar,", "the paper: 32.21, 38.58, 42.77");
  print_curve("Kodak", photographs, "wavelet:", "the paper: 33.50, 40.67, 45.88");
  for (const char* spec : {"wavelet:bands=hardware,bpp=3.5,filter=haar", "wavelet:bands=hardware,bpp=3.5"}) {
    const Score result = score(photographs, spec);
    print_row(fmt::format("`{}` on Kodak", spec),
              fmt::format("{:.2f} dB at {:.3f} bpp", result.psnr, result.bpp));
  }
  print_curve("Kodak", photographs, "adaptive:");
  for (const bool materials : {false, true}) {
    const Images images = materials ? testing::game_textures() : photographs;
    for (const auto& rate : {std::pair{"2", "8x8"}, {"4.27", "6x5"}}) {
      const std::vector<Score> scores = race(images, {own(std::string("adaptive:bpp=") + rate.first),
                                                      own(std::string("astcenc:block=") + rate.second)});
      double worst = HUGE_VAL;
      for (std::size_t i = 0; i < images.size(); ++i)
        worst = std::min(worst, scores[0].each[i] - scores[1].each[i]);
      print_row(fmt::format("`adaptive:bpp={}` on {}", rate.first, materials ? "six game textures" : "Kodak"),
                fmt::format("{:+.2f} dB (worst {:+.2f}), SSIM {:.3f}, at {:.1f}x",
                            scores[0].psnr - scores[1].psnr, worst, scores[0].ssim,
                            scores[0].megatexels_per_second / scores[1].megatexels_per_second),
                fmt::format("astcenc medium {}: {:.2f} dB, {:.3f}, at {:.2f} Mtexel/s", rate.second,
                            scores[1].psnr, scores[1].ssim, scores[1].megatexels_per_second));
    }
  }
  const auto bytes_of_case = [](const char* name, bool mips) {
    return static_cast<double>(
        gpu_bytes(encode(load_image(testing::data_folder() / "cases" / name), Spec("adaptive:psnr=40"),
                         {.mips = mips, .description = {.alpha = Alpha::opacity}})));
  };
  const auto ratio = [&](bool mips) {
    return bytes_of_case("hidden_busy.png", mips) / bytes_of_case("hidden_plain.png", mips);
  };
  print_row("`adaptive:psnr=40` with noise under clear alpha, against grey",
            fmt::format("{:.2f}x the bytes", ratio(false)), fmt::format("with mips: {:.2f}x", ratio(true)));
}

void block_encoders() {
  const Images images = testing::kodak();
  const auto quick = race(images,
                          {bc1_peer([](const std::uint8_t* texels, std::uint8_t* block) {
                             stb_compress_dxt_block(block, texels, 0, STB_DXT_NORMAL);
                           }),
                           own("bc1:quality=realtime"), own("bc7:quality=realtime")},
                          5);
  print_race("bc1:quality=realtime", quick[1], "stb_dxt", quick[0]);
  const auto slow =
      race(images, {bc1_peer([](const std::uint8_t* texels, std::uint8_t* block) {
                      squish::Compress(texels, block, squish::kDxt1 | squish::kColourClusterFit);
                    }),
                    own("bc1"), own("bc7")});
  print_race("bc1", slow[1], "libsquish cluster fit", slow[0]);
  print_race("bc7:quality=realtime", quick[2], "stb_dxt", quick[0]);
  print_row("`bc7`",
            fmt::format("{:.2f} dB at {:.1f} Mtexel/s", slow[2].psnr, slow[2].megatexels_per_second));
  const auto astc =
      race(images, {own("astcenc:block=4x4,preset=fastest"), own("astc:quality=realtime"), own("astc")}, 2);
  print_race("astc:quality=realtime", astc[1], "astcenc fastest", astc[0]);
  print_race("astc", astc[2], "astcenc fastest", astc[0]);
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) {
    hwy::SetSupportedTargetsForTest(HWY_AVX2);
    const auto narrow =
        race(images, {own("astcenc:block=4x4,preset=fastest"), own("astc:quality=realtime")}, 2);
    hwy::SetSupportedTargetsForTest(0);
    print_row("`astc:quality=realtime` with AVX2 alone",
              fmt::format("at {:.1f}x", narrow[1].megatexels_per_second / narrow[0].megatexels_per_second),
              "astcenc fastest");
  }
  const Score page = race({assets::webpage({2560, 1440}, 0)}, {own("astc:quality=realtime")}, 5)[0];
  print_row(
      "`astc:quality=realtime` on a 2560x1440 web page",
      fmt::format("{:.1f}x its speed on Kodak", page.megatexels_per_second / astc[1].megatexels_per_second));

  Images crops(images.size());
  std::transform(images.begin(), images.end(), crops.begin(), [](const Image& image) {
    return testing::centre_of(image, {512, 512});
  });
  print_row("`pvrtc` on 512x512 crops", fmt::format("{:.2f} dB", score(crops, "pvrtc").psnr),
            fmt::format("`bc1`: {:.2f} dB", score(crops, "bc1").psnr));
}

void files() {
  const Images images = testing::kodak();
  for (const char* spec : {"gst", "gst:threshold=68"}) {
    const Score result = score(images, spec);
    print_row(fmt::format("`{}`", spec), fmt::format("{:.2f} bpp at {:.2f} dB", result.bpp, result.psnr),
              "at 34.13 dB, the authors' encoder 2.05 bpp and Crunch 1.64");
  }
  double index_share = 0;
  double speed = 0;
  for (const Image& image : images) {
    Texture texture;
    const auto seconds =
        best_seconds({[&] { texture = own("lossless")(image); },
                      [&] {
                        stbi_write_png_to_func([](void*, void*, int) {}, nullptr, image.width(),
                                               image.height(), 4, image.row(0), 0);
                      }},
                     2);
    speed += seconds[1] / seconds[0] / static_cast<double>(images.size());
    index_share += 100.0 * static_cast<double>(format_of(texture.spec).inspect(texture).shares[1].bytes) /
                   static_cast<double>(texture.levels[0].size() * images.size());
  }
  print_row("`lossless`",
            fmt::format("{:.2f} bpp, {:.1f}% of it index, at {:.0f}x", score(images, "lossless").bpp,
                        index_share, speed),
            "the speed of stb_image_write's PNG");
  const auto growth = [](bool alpha) {
    return 100 * (score({testing::noise({512, 512}, alpha)}, "lossless").bpp / (alpha ? 32 : 24) - 1);
  };
  print_row("`lossless` on RGB and RGBA noise",
            fmt::format("{:+.1f}%, {:+.1f}%", growth(false), growth(true)));

  constexpr int side = 708;
  std::string text;
  for (int i = 0; i < side * side; ++i)
    text +=
        fmt::format("v {0:.5f} {1:.5f} 0.12345\nvt {0:.5f} {1:.5f}\n", i % side / 700.0, i / side / 700.0);
  for (int i = 1; i < side * (side - 1); ++i)
    text += fmt::format("f {0}/{0} {1}/{1} {2}/{2}\nf {1}/{1} {3}/{3} {2}/{2}\n", i, i + 1, i + side,
                        i + side + 1);
  const testing::Scratch scratch;
  const std::string path = scratch.write("large.obj", text);
  const auto seconds = best_seconds({[&] { (void)obj::read_model(read_file(path), path); },
                                     [&] { tinyobj::ObjReader().ParseFromFile(path); }},
                                    2);
  print_row("Loading a million triangles", fmt::format("{:.2f}x the time", seconds[0] / seconds[1]),
            fmt::format("tinyobjloader's parse: {:.2f} s", seconds[1]));
}

}  // namespace wavetex::bench
