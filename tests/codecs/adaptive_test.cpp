// The controls of `adaptive`, its tools for hard edges, and the checks on its files.

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/generated/textures.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/adaptive/layout.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/metrics.hpp"
#include "tests/support/data.hpp"
#include "tests/support/errors.hpp"

namespace wavetex::testing {
namespace {

using adaptive::Layout;

double quality_of(const Image& image, const std::string& spec) {
  return psnr(image, decode(encode(image, Spec(spec))));
}

TEST(Adaptive, LandsJustAboveTheAskedPsnr) {
  for (const Image& image :
       {assets::masonry({256, 256}), assets::signs({256, 256}), mixed_picture({200, 131}, true)}) {
    for (const int wanted : {30, 40, 50, has_alpha(image) ? 53 : 60}) {
      const double reached = quality_of(image, "adaptive:psnr=" + std::to_string(wanted));
      EXPECT_TRUE(reached >= wanted && reached <= wanted + 0.2) << reached << " for " << wanted;
    }
  }
}

TEST(Adaptive, ReachesAHighPsnrOnATinyImage) {
  for (const int wanted : {45, 52, 58})
    EXPECT_GE(quality_of(assets::masonry({16, 16}), "adaptive:psnr=" + std::to_string(wanted)), wanted);
}

TEST(Adaptive, GainsFromEveryBitOnNoise) {
  double last = 0;
  for (const char* bpp : {"1", "1.5", "2", "3", "4", "8"}) {
    const double reached = quality_of(noise({128, 128}, false), std::string("adaptive:bpp=") + bpp);
    EXPECT_GT(reached, std::exchange(last, reached)) << bpp;
  }
}

TEST(Adaptive, GainsFromEveryBitInEachLevelOfAGreyMap) {
  // All bits go to one channel, so values are wide, and a step that is too fine would clip them.
  Image image = assets::masonry({256, 256});
  const Image grain = noise(image.size(), false);
  std::ranges::transform(image.texels(), grain.texels(), image.texels().begin(), [](Rgba wall, Rgba speck) {
    const std::uint8_t grey = to_byte(20 + wall.g * 3 / 4 + speck.r / 8);
    return Rgba{grey, grey, grey};
  });
  const EncodeOptions options{.mips = true, .description = {.role = Role::data}};
  const Texture original = encode(image, Spec(), options);
  std::array<double, 3> before{};
  for (const char* rate : {"3", "4", "5", "6", "7"}) {
    const Texture texture = encode(image, Spec("adaptive").with("bpp", rate), options);
    for (int level = 0; level < std::ssize(before); ++level) {
      // In theory a bit gives 6 dB.
      const double decibels = psnr(decode(original, level), decode(texture, level));
      EXPECT_GT(decibels, before[level] + 3) << rate << " bpp, level " << level;
      before[level] = decibels;
    }
  }
}

TEST(Adaptive, KeepsEveryRegionUnderTheThreshold) {
  const Image image = mixed_picture({300, 200});
  std::size_t last_size = SIZE_MAX;
  for (const int threshold : {1, 4, 12}) {
    const Texture texture = encode(image, Spec("adaptive:threshold=" + std::to_string(threshold)));
    EXPECT_LE(std::ranges::max(error_map(image, decode(texture), {16, 16}).values()), threshold);
    EXPECT_LT(texture.levels[0].size(), std::exchange(last_size, texture.levels[0].size()));
  }
}

TEST(Adaptive, KeepsGreyGrey) {
  EXPECT_TRUE(is_grey(decode(encode(assets::masonry_specular({96, 96}), Spec("adaptive:edges=on")))));
}

TEST(Adaptive, UsesMasksAndColourBasesOnHardEdgedArt) {
  const Image signs = assets::signs({256, 256});
  const Texture texture = encode(signs, Spec("adaptive:bpp=4"));
  const Layout layout = adaptive::read_layout(texture, 0);
  EXPECT_TRUE(layout.grids[0].masks);
  EXPECT_FALSE(layout.grids[0].colour_bases.empty());
  EXPECT_GT(psnr(signs, decode(texture)), quality_of(signs, "adaptive:bpp=4,edges=off") + 5);
}

TEST(Adaptive, GivesMipsNoToolThatTheFirstLevelDoesWithout) {
  // The signs are all in the middle of a field of noise, which is gone from the mips.
  Image image = noise({256, 256}, false);
  const Image signs = assets::signs({64, 64});
  for (int y = 0; y < 64; ++y) std::copy_n(signs.row(y), 64, image.row(96 + y) + 96);
  const Texture texture = encode(image, Spec("adaptive:bpp=8"), {.mips = true});
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    for (const adaptive::DetailGrid& grid : adaptive::read_layout(texture, level).grids)
      EXPECT_TRUE(!grid.masks && grid.colour_bases.empty()) << level;
  }
}

/// The mean squared error of each level.
std::vector<double> errors_of(const Image& image, const Texture& texture) {
  const Texture exact = encode(image, Spec(), {.mips = true});
  std::vector<double> errors(texture.levels.size());
  for (int level = 0; level < std::ssize(errors); ++level)
    errors[level] = mean_squared_error(decode(exact, level), decode(texture, level));
  return errors;
}

TEST(SharedMips, TakeNoMoreThanEqualOnes) {
  for (const Extent size : {Extent{256, 256}, {201, 77}, {32, 32}, {300, 2}, {1, 1}}) {
    for (const char* bpp : {"0.5", "2", "5"}) {
      const Image image = mixed_picture(size, size.width == 201);
      const Spec spec = Spec("adaptive").with("bpp", bpp);
      const auto equal = static_cast<double>(gpu_bytes(encode(image, spec, {.mips = true})));
      const auto shared =
          static_cast<double>(gpu_bytes(encode(image, spec.with("mips", "shared"), {.mips = true})));
      EXPECT_LE(shared, equal) << size.width << " at " << bpp;
      EXPECT_GE(shared, 0.97 * equal - 500) << size.width << " at " << bpp;
    }
  }
}

TEST(SharedMips, LowerTheErrorOfTheFirstLevelsTogether) {
  const Image image = assets::masonry({256, 256});
  const auto equal = errors_of(image, encode(image, Spec("adaptive"), {.mips = true}));
  const auto shared = errors_of(image, encode(image, Spec("adaptive:mips=shared"), {.mips = true}));
  EXPECT_LT(std::accumulate(shared.begin(), shared.begin() + 4, 0.0),
            std::accumulate(equal.begin(), equal.begin() + 4, 0.0) / 2);
  for (int level = 1; level <= 5; ++level) EXPECT_LT(shared[level], equal[level]) << level;
}

TEST(SharedMips, ChangeNothingWithoutMipsOrUnderAThreshold) {
  const Image image = mixed_picture({96, 64});
  for (const char* text : {"adaptive", "adaptive:psnr=35", "adaptive:threshold=5"}) {
    const Spec spec(text);
    const EncodeOptions options{.mips = spec.given("threshold")};
    EXPECT_TRUE(encode(image, spec.with("mips", "shared"), options).levels ==
                encode(image, spec, options).levels)
        << text;
  }
}

TEST(SharedMips, MeetAPsnrInLevel0AndExceedItInTheMips) {
  const Image image = assets::masonry({128, 128});
  const auto errors = errors_of(image, encode(image, Spec("adaptive:psnr=36,mips=shared"), {.mips = true}));
  EXPECT_NEAR(psnr_from_mse(errors[0]), 36.1, 0.1);
  for (int level = 1; level <= 3; ++level) EXPECT_GT(psnr_from_mse(errors[level]), 36 + 2 * level) << level;
}

TEST(SharedMips, KeepAnImagesOwnMips) {
  const std::vector<Image> own{Image({32, 32}, {0, 200, 0})};
  const Texture texture =
      encode(mixed_picture({64, 64}), Spec("adaptive:mips=shared"), {.mips = true, .own_mips = own});
  EXPECT_EQ(decode(texture, 1), own[0]);
  EXPECT_EQ(decode(texture, 6).at(0, 0), own[0].at(0, 0));
}

TEST(SharedMips, ReportProgressInOrderAndCanBeCancelled) {
  const Image image = mixed_picture({128, 128});
  const Spec spec("adaptive:mips=shared");
  std::vector<double> reports;
  (void)encode(image, spec,
               {.mips = true, .threads = 1, .on_progress = [&](double done) { reports.push_back(done); }});
  ASSERT_FALSE(reports.empty());
  EXPECT_TRUE(std::ranges::is_sorted(reports, [](double a, double b) { return a < b - 1e-9; }));
  EXPECT_TRUE(reports.front() < 0.2 && reports.back() > 0.7 && reports.back() <= 1);

  std::stop_source stop;
  const EncodeOptions stopping{
      .mips = true, .stop = stop.get_token(), .on_progress = [&](double) { stop.request_stop(); }};
  EXPECT_TRUE(is_refused([&] { (void)encode(image, spec, stopping); }, "cancelled"));
}

class DamagedAdaptive : public ::testing::Test {
 protected:
  [[nodiscard]] ::testing::AssertionResult is_refused_for(std::string_view cause) const {
    Texture damaged = texture;
    damaged.levels[0] = adaptive::write_layout(layout);
    return is_refused([&] { (void)decode(damaged); }, cause);
  }

  Texture texture = encode(assets::signs({64, 64}), Spec("adaptive:bpp=8,edges=on"));
  Layout layout = adaptive::read_layout(texture, 0);
};

TEST_F(DamagedAdaptive, AnOffsetOutOfPlaceIsRefused) {
  ++layout.grids[0].cells.at(1, 0).place;
  EXPECT_TRUE(is_refused_for("offset"));
}

TEST_F(DamagedAdaptive, AMissingColourBasisIsRefused) {
  layout.grids[0].colour_bases.resize(1);
  EXPECT_TRUE(is_refused_for("colour basis does not exist"));
}

TEST_F(DamagedAdaptive, AMaskOfTooManyPointsIsRefused) {
  const Bytes ones(layout.stream.size(), 255);
  layout.stream = ones;
  EXPECT_TRUE(is_refused_for("more points than its block holds"));
}

}  // namespace
}  // namespace wavetex::testing
