// Quality baselines that need no data: every lossy format, on pictures that the project generates.

#include <gtest/gtest.h>

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "assets/generated/textures.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/metrics.hpp"
#include "tests/support/data.hpp"

namespace wavetex::testing {
namespace {

/// What a spec reached: means over the pictures, and the PSNR of the one alpha.
struct Reached {
  std::string spec;
  double psnr;
  double bpp;
  std::optional<double> alpha_psnr;
  friend std::ostream& operator<<(std::ostream& out, const Reached& reached) { return out << reached.spec; }
};

// Another libm may round a few texels of the pictures the other way. Changing 200 of each by 1 moves the PSNR
// by under 0.03 dB, alpha's by under 0.13 dB, and the size by under 0.2%.
constexpr double psnr_margin = 0.1;
constexpr double alpha_margin = 0.25;
constexpr double size_margin = 1.01;
/// For an encoder that is another library's, and differs between its versions.
constexpr double foreign_margin = 1;

/// No signs, whose font depends on the system.
std::vector<Image> pictures() {
  constexpr Extent size{256, 256};
  Image translucent = assets::masonry(size, 1);
  const Image veins = assets::marble(size, 1);
  for (std::size_t i = 0; i < size.area(); ++i) translucent.texels()[i].a = veins.texels()[i].g;
  return {assets::masonry(size), assets::marble(size), assets::masonry_normals(size), translucent};
}

const std::vector<Reached> baselines{
    {"wavelet:bpp=2,filter=haar", 33.54, 1.997, 33.03},
    {"wavelet:bpp=2", 36.35, 1.996, 36.52},
    {"wavelet:bpp=4", 41.24, 3.990, 38.70},
    {"wavelet:bpp=4,filter=bior44", 41.30, 3.988, 39.83},
    {"wavelet:bands=hardware,bpp=3.5,filter=haar", 36.68, 3.384, 34.47},
    {"wavelet:bands=hardware,bpp=3.5", 38.19, 3.259, 39.06},
    {"adaptive:bpp=1", 35.83, 0.998, 35.07},
    {"adaptive:bpp=2", 40.29, 1.993, 39.32},
    {"adaptive:bpp=4", 46.76, 3.989, 45.32},
    {"adaptive:bpp=4,edges=on", 46.91, 3.984, 45.39},
    {"gst", 36.50, 1.231},
    {"gst:threshold=4", 37.97, 2.191},
    {"gst:target=pvrtc", 36.68, 1.493},
    {"pvrtc", 38.67, 4.000, 34.42},
    {"bc1:quality=realtime", 38.88, 4.000},
    {"bc1", 39.44, 4.000},
    {"bc3:quality=realtime", 38.88, 8.000, 48.27},
    {"bc3", 39.44, 8.000, 49.01},
    {"bc4:quality=realtime", 45.81, 4.000},
    {"bc4", 46.62, 4.000},
    {"bc5:quality=realtime", 46.97, 8.000},
    {"bc5", 47.77, 8.000},
    {"bc7:quality=realtime", 44.07, 8.000, 40.76},
    {"bc7", 47.03, 8.000, 42.96},
    {"astc:quality=realtime", 43.85, 8.000, 40.25},
    {"astc", 46.25, 8.000, 41.44},
    {"astcenc:block=6x6,preset=fastest", 39.08, 3.611, 35.74},
};

class GeneratedBaseline : public ::testing::TestWithParam<Reached> {};

INSTANTIATE_TEST_SUITE_P(, GeneratedBaseline, ::testing::ValuesIn(baselines),
                         [](const auto& info) { return plain_name(info.param.spec); });

TEST_P(GeneratedBaseline, Holds) {
  static const std::vector<Image> images = pictures();
  const Reached& baseline = GetParam();
  const Spec spec(baseline.spec);
  const Format& format = format_of(spec);
  Reached now{baseline.spec, 0, 0};
  for (const Image& image : images) {
    const Texture texture = encode(image, spec);
    const Fidelity fidelity = measure_fidelity(image, decode(texture), format.channels);
    now.psnr += fidelity.psnr / static_cast<double>(images.size());
    now.bpp += bits_per_texel(texture.levels[0].size(), texture.size) / static_cast<double>(images.size());
    now.alpha_psnr = fidelity.alpha_psnr;  // The translucent picture is the last.
  }
  EXPECT_GE(now.psnr, baseline.psnr - (format.own_encoder ? psnr_margin : foreign_margin));
  EXPECT_LE(now.bpp, baseline.bpp * size_margin);
  if (baseline.alpha_psnr) {
    EXPECT_GE(now.alpha_psnr.value_or(0),
              *baseline.alpha_psnr - (format.own_encoder ? alpha_margin : foreign_margin));
  }
}

}  // namespace
}  // namespace wavetex::testing
