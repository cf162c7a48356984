// What `adaptive` does for the eye: exact plateaus, a cut-out's coverage, hue and edges.

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "assets/generated/textures.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/adaptive/base.hpp"
#include "codecs/image/coverage.hpp"
#include "codecs/image/flip.hpp"
#include "codecs/image/metrics.hpp"
#include "tests/support/data.hpp"
#include "tests/support/plateaus.hpp"

namespace wavetex::testing {
namespace {

Image round_trip(const Image& image, const char* spec, const Description& description = {}) {
  return decode(encode(image, Spec(spec), {.description = description}));
}

/// `image` in some discs, and `outside(texel)` around them.
template <class Outside>
Image in_discs(Image image, Outside outside) {
  constexpr int spacing = 83;
  constexpr int radius = 27;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (square(x % spacing - spacing / 2) + square(y % spacing - spacing / 2) > square(radius))
        image.at(x, y) = outside(image.at(x, y));
    }
  }
  return image;
}

constexpr std::array controls{"adaptive:bpp=1", "adaptive", "adaptive:edges=off,wrap=clamp",
                              "adaptive:psnr=36", "adaptive:threshold=6"};

TEST(AdaptivePlateaus, ClearStaysClearAndSolidStaysSolid) {
  const Image image = in_discs(assets::masonry({250, 170}), [](Rgba t) { return Rgba{t.r, t.g, t.b, 0}; });
  for (const char* spec : controls)
    EXPECT_GE(share_kept(image, round_trip(image, spec), clear_or_solid, 4), 0.995) << spec;
}

TEST(AdaptivePlateaus, BlackStaysBlack) {
  for (const Image& lit : {assets::marble({256, 256}), assets::masonry_specular({256, 256})}) {
    const Image image = in_discs(lit, [](Rgba) { return Rgba{0, 0, 0}; });
    for (const char* spec : controls)
      EXPECT_GE(share_kept(image, round_trip(image, spec), black, 4), 0.99) << spec;
  }
}

TEST(AdaptivePlateaus, OneChannelStaysAtItsEnd) {
  const Image image = in_discs(assets::masonry({256, 256}), [](Rgba t) { return Rgba{255, t.g, t.b}; });
  const Image decoded = round_trip(image, "adaptive", {.role = Role::data});
  EXPECT_GE(share_kept(
                image, decoded, [](Rgba texel) { return texel.r == 255 ? 1 : 0; }, 4),
            0.99);
}

TEST(AdaptivePlateaus, AFlatNormalStaysFlat) {
  static constexpr Rgba flat{128, 128, 255};
  const Image image = in_discs(assets::masonry_normals({256, 256}), [](Rgba) { return flat; });
  for (const char* spec : controls) {
    const Image decoded = round_trip(image, spec, {.role = Role::normal});
    // With more grids than the default's three, hats reach further.
    const int distance =
        Spec(spec).given("psnr") || Spec(spec).given("threshold") || Spec(spec).number("bpp") < 2 ? 16 : 8;
    EXPECT_GE(share_kept(
                  image, decoded, [](Rgba texel) { return texel == flat ? 1 : 0; }, distance),
              0.95)
        << spec;
  }
}

TEST(AdaptivePlateaus, AFlatAreaThatTheBaseMissesCostsItNothing) {
  // Panes between bars. Every point of the base lies where two bars cross.
  Image image({128, 128}, {128, 128, 255});
  for (int y = 0; y < 128; ++y) {
    for (int x = 0; x < 128; ++x) {
      if (x % 8 == 0 || y % 8 == 0) image.at(x, y) = {190, 150, 236};
    }
  }
  EXPECT_GT(psnr(image, round_trip(image, "adaptive:bpp=12", {.role = Role::normal})), 55);
}

TEST(AdaptiveCutout, KeepsItsCoverageInEveryLevel) {
  // Thin blades, and then thin gaps.
  for (const int solid_below : {70, 190}) {
    Image image = assets::masonry({256, 256});
    const Image chance = noise(image.size(), false);
    for (int y = 0; y < 256; ++y) {
      for (int x = 0; x < 256; ++x) image.at(x, y).a = chance.at(x, y / 16).r < solid_below ? 255 : 0;
    }
    for (const char* spec : {"adaptive", "adaptive:mips=shared"}) {
      const Description cutout{.alpha = Alpha::cutout, .cutoff = 0.4F};
      const Texture texture = encode(image, Spec(spec), {.mips = true, .description = cutout});
      for (int level = 0; level <= 5; ++level) {
        EXPECT_NEAR(coverage_of(decode(texture, level), cutout.cutoff), coverage_of(image, cutout.cutoff),
                    0.02)
            << spec << ", level " << level;
      }
    }
  }
}

/// The mean of how far green is from the mean of red and blue, less how far it should be.
double tint_error(const Image& source, const Image& decoded) {
  double sum = 0;
  for (std::size_t i = 0; i < source.size().area(); ++i) {
    const auto tint = [i](const Image& image) {
      return image.texels()[i].g - (image.texels()[i].r + image.texels()[i].b) / 2.0;
    };
    sum += std::abs(tint(decoded) - tint(source));
  }
  return sum / static_cast<double>(source.size().area());
}

TEST(AdaptiveColour, LooksBetterThanTheSameTexelsAsData) {
  const Image image = assets::masonry({256, 256});
  const Image colour = round_trip(image, "adaptive", {.role = Role::colour});
  const Image data = round_trip(image, "adaptive", {.role = Role::data});
  EXPECT_LT(mean_flip(image, colour), 0.96 * mean_flip(image, data));
  EXPECT_LT(tint_error(image, colour), tint_error(image, data));
  EXPECT_GT(psnr(image, colour), psnr(image, data) - 1);
}

TEST(AdaptiveEdges, LongStraightOnesGetMasks) {
  // Panes of smooth glass between thin dark bars.
  Image image({256, 256});
  for (int y = 0; y < 256; ++y) {
    for (int x = 0; x < 256; ++x) {
      const int pane = 70 + (x / 32 * 7 + y / 43 * 11) % 5 * 8 + y % 43 / 4;
      const int grey = x % 32 == 0 || y % 43 == 0 ? 5 : x % 32 == 31 || y % 43 == 42 ? pane / 2 : pane;
      image.at(x, y) = {to_byte(grey), to_byte(grey * 6 / 5), to_byte(grey * 6 / 5)};
    }
  }
  const auto quality = [&](const char* spec) { return psnr(image, round_trip(image, spec)); };
  EXPECT_GT(quality("adaptive"), quality("adaptive:edges=off") + 2);
}

TEST(AdaptiveBase, LeavesAFewOutliersToTheDetails) {
  std::vector<float> values(4000);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(i % 100) / 10;
  values[7] = 40;
  const adaptive::BaseQuantiser quantiser = adaptive::survey_base(values)[2];
  EXPECT_NEAR(quantiser.first, 1.25, 1);
  EXPECT_NEAR(quantiser.step, 2.5, 0.7);
}

}  // namespace
}  // namespace wavetex::testing
