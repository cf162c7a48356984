// Baselines that fail a regression, and the promises of each format's own controls.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "assets/generated/textures.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/astc/astc.hpp"
#include "codecs/formats/lossless/lossless.hpp"
#include "codecs/formats/wavelet/transform.hpp"
#include "codecs/image/metrics.hpp"
#include "codecs/image/mips.hpp"
#include "tests/support/data.hpp"
#include "tests/support/errors.hpp"

namespace wavetex::testing {
namespace {

struct Baseline {
  std::string spec;
  double least_psnr;
  double most_bpp;
  friend std::ostream& operator<<(std::ostream& out, const Baseline& baseline) {
    return out << baseline.spec;
  }
};

double bpp_of(const Texture& texture) { return bits_per_texel(texture.levels[0].size(), texture.size); }

void expect_baseline(const std::vector<Image>& images, const Baseline& baseline) {
  double quality = 0;
  double size = 0;
  for (const Image& image : images) {
    const Texture texture = encode(image, Spec(baseline.spec));
    quality +=
        psnr(image, decode(texture), format_of(texture.spec).channels) / static_cast<double>(images.size());
    size += bpp_of(texture) / static_cast<double>(images.size());
  }
  EXPECT_GE(quality, baseline.least_psnr) << baseline.spec;
  EXPECT_LE(size, baseline.most_bpp + 1e-9) << baseline.spec;
}

class KodakBaseline : public ::testing::TestWithParam<Baseline> {};

INSTANTIATE_TEST_SUITE_P(, KodakBaseline,
                         ::testing::ValuesIn(std::vector<Baseline>{{"wavelet:bpp=2,filter=haar", 32.5, 2},
                                                                   {"wavelet:bpp=6,filter=haar", 43.3, 6},
                                                                   {"wavelet:bpp=2", 33.85, 2},
                                                                   {"wavelet:bpp=4", 41.0, 4},
                                                                   {"adaptive:bpp=2", 37.25, 2},
                                                                   {"adaptive:bpp=4", 44.55, 4},
                                                                   {"adaptive:bpp=6", 49.6, 6},
                                                                   {"bc1:quality=realtime", 36.05, 4},
                                                                   {"bc1", 36.53, 4},
                                                                   {"bc4:quality=realtime", 43.85, 4},
                                                                   {"bc4", 44.85, 4},
                                                                   {"bc7:quality=realtime", 43.3, 8},
                                                                   {"bc7", 45.25, 8},
                                                                   {"astc:quality=realtime", 43.1, 8},
                                                                   {"astc", 44.5, 8},
                                                                   {"gst", 34.9, 1.56},
                                                                   {"lossless", HUGE_VAL, 14}}),
                         [](const auto& info) { return plain_name(info.param.spec); });

TEST_P(KodakBaseline, Holds) {
  SKIP_WITHOUT_DATA();
  expect_baseline(kodak(), GetParam());
}

TEST(GameTextureBaseline, Holds) {
  SKIP_WITHOUT_DATA();
  for (const Baseline& baseline :
       {Baseline{"adaptive:bpp=2", 37.85, 2}, {"adaptive:bpp=4.27", 45.75, 4.27}, {"pvrtc", 33, 4}})
    expect_baseline(game_textures(), baseline);
}

TEST(HardwareBandsBaseline, HoldsOnKodak) {
  SKIP_WITHOUT_DATA();
  const std::vector<Image> images = kodak();
  // The rate leaves out a header of 76 bytes.
  expect_baseline(images, {"wavelet:bands=hardware,bpp=3.5,filter=haar", 36.05, 3.502});
  expect_baseline(images, {"wavelet:bands=hardware,bpp=3.5", 37.05, 3.502});
}

TEST(WaveletTransform, RoundTrips) {
  for (const auto filter : {wavelet::Filter::haar, wavelet::Filter::bior22, wavelet::Filter::bior44}) {
    for (const Extent size : {Extent{2, 2}, {6, 4}, {34, 18}}) {
      Plane plane(size);
      std::ranges::transform(noise(size, false).texels(), plane.values().begin(),
                             [](Rgba texel) { return texel.r; });
      const Plane again = synthesise(analyse(plane, filter), filter);
      for (std::size_t i = 0; i < size.area(); ++i) ASSERT_NEAR(again.values()[i], plane.values()[i], 0.01);
    }
  }
}

TEST(RateControl, StaysWithinAndNearTheAskedSize) {
  for (const char* name : {"wavelet", "adaptive", "gst"}) {
    for (const Extent size : {Extent{384, 256}, {301, 203}}) {
      for (const double bpp : {1.0, 2.0}) {
        const double reached =
            bpp_of(encode(mixed_picture(size), Spec(name).with("bpp", std::to_string(bpp))));
        EXPECT_TRUE(reached <= bpp && reached > 0.9 * bpp) << name << " gave " << reached << " for " << bpp;
      }
    }
  }
}

TEST(RateControl, WarnsWhenATinyImageCannotFit) {
  for (const char* name : {"wavelet:bpp=1", "adaptive:bpp=1", "gst:bpp=1"}) {
    std::string warning;
    (void)encode(mixed_picture({5, 3}), Spec(name),
                 {.on_warning = [&](const std::string& message) { warning = message; }});
    EXPECT_NE(warning.find("cannot be reached"), std::string::npos) << name;
  }
}

TEST(BlockFormats, StoreSolidColoursAsCloselyAsTheyCan) {
  Image solids({1024, 4});
  for (int x = 0; x < 1024; ++x) {
    for (int y = 0; y < 4; ++y)
      solids.at(x, y) = {to_byte(x / 4), to_byte(255 - x / 4), to_byte(x / 4 * 7 % 256)};
  }
  for (const char* quality : {"realtime", "best"}) {
    const auto decoded = [&](const char* name) {
      return decode(encode(solids, Spec(name).with("quality", quality)));
    };
    EXPECT_EQ(largest_difference(decoded("bc7"), solids), 0);
    EXPECT_EQ(largest_difference(decoded("astc"), solids), 0);
    EXPECT_EQ(mean_squared_error(solids, decoded("bc5"), Channels::rg), 0);
    EXPECT_LE(largest_difference(decoded("bc1"), solids), 1);
    EXPECT_LE(largest_difference(decoded("bc3"), solids), 1);
  }
}

TEST(Astc, WritesOnlyLegalBlocks) {
  for (const char* spec : {"astc", "astc:quality=realtime"}) {
    for (const Image& image :
         {mixed_picture({256, 256}, true), noise({128, 128}, true), noise({128, 128}, false)}) {
      EXPECT_EQ(astc::count_illegal_blocks(encode(image, Spec(spec), {.mips = true})), 0) << spec;
    }
  }
  EXPECT_EQ(astc::count_illegal_blocks({Spec("astc"), {4, 4}, ColourSpace::srgb, {Bytes(16)}}), 1);
}

TEST(Astc, DoesNotBandSlowGradients) {
  Image ramp({512, 8});
  for (int i = 0; i < 512 * 8; ++i)
    ramp.texels()[i] = {to_byte(40 + i % 512 / 6), to_byte(90 + i % 512 / 6), to_byte(130 + i % 512 / 6)};
  EXPECT_EQ(largest_difference(decode(encode(ramp, Spec("astc:quality=realtime"))), ramp), 0);
}

TEST(Gst, KeepsTheStrongestChangesOfColourAtALowThreshold) {
  Image halves({64, 64}, {255, 255, 0});
  for (int y = 0; y < 64; ++y) std::fill_n(halves.row(y) + 20, 28, Rgba{0, 0, 255});
  EXPECT_GT(psnr(halves, decode(encode(halves, Spec("gst:threshold=1")))), 38);
}

TEST(Pvrtc, RefusesSidesThatAreNotPowersOfTwo) {
  for (const char* spec : {"pvrtc", "gst:target=pvrtc"})
    EXPECT_TRUE(is_refused([&] { (void)encode(Image({24, 16}), Spec(spec)); }, "powers of two"));
}

TEST(Lossless, IsExactAndGrowsLittleOnNoise) {
  for (const Image& image : {mixed_picture({131, 77}, true), mixed_picture({256, 256}), noise({37, 1}, true)})
    EXPECT_TRUE(decode(encode(image, Spec("lossless"))) == image);
  for (const bool alpha : {false, true}) {
    const Texture texture = encode(noise({512, 512}, alpha), Spec("lossless"));
    EXPECT_TRUE(decode(texture) == noise({512, 512}, alpha));
    EXPECT_LE(bpp_of(texture), 1.05 * (alpha ? 32 : 24));
  }
}

TEST(Lossless, StoresNothingForVoidTiles) {
  Image sparse({1024, 1024}, {9, 8, 7, 0});
  EXPECT_EQ(encode(sparse, Spec("lossless")).levels[0].size(), sizeof(lossless::Header));
  sparse.at(5, 900) = sparse.at(700, 30) = {1, 2, 3, 4};
  const Texture texture = encode(sparse, Spec("lossless"));
  EXPECT_LT(texture.levels[0].size(), 256);
  EXPECT_TRUE(decode(texture) == sparse);
}

TEST(Mips, AreFilteredInLinearLightAndWeightedByAlpha) {
  Image checker({2, 2}, {255, 255, 255});
  checker.at(0, 0) = checker.at(1, 1) = {0, 0, 0};
  EXPECT_EQ(next_mip(checker, Content::colour).at(0, 0).g, 188);
  EXPECT_EQ(next_mip(checker, Content::data).at(0, 0).g, 128);
  Image cutout({2, 1}, {0, 255, 0, 0});
  cutout.at(0, 0) = {200, 0, 0, 255};
  EXPECT_EQ(next_mip(cutout, Content::colour).at(0, 0), (Rgba{200, 0, 0, 128}));
}

TEST(Mips, DoNotShiftOddSidesAndRenormaliseNormals) {
  Image line({5, 1}, {0, 0, 0});
  line.at(2, 0) = {255, 255, 255};
  const Image mip = next_mip(line, Content::data);
  EXPECT_TRUE(mip.at(0, 0) == mip.at(1, 0) && mip.at(0, 0).r == 51);
  Image ridge({2, 1}, {218, 128, 218});
  ridge.at(0, 0).r = 37;
  EXPECT_EQ(decode(encode(ridge, Spec(), {.mips = true}), 1).at(0, 0).b, 255);
}

}  // namespace
}  // namespace wavetex::testing
