// BC6H's decoder against the driver's, its shader encoder against the CPU's, and the scene that uses it.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <string>
#include <utility>

#include "codecs/formats/bc6h/block.hpp"
#include "codecs/image/metrics.hpp"
#include "renderer/live/live_scene.hpp"
#include "renderer/textures/hdr_texels.hpp"
#include "renderer/textures/transcoding.hpp"
#include "tests/renderer/gpu.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/hdr_pictures.hpp"

namespace wavetex::testing {
namespace {

class Bc6hOnGpu : public Gpu, public ::testing::WithParamInterface<const char*> {
 protected:
  Spec spec = Spec(GetParam()).with("quality", "realtime");
};

INSTANTIATE_TEST_SUITE_P(, Bc6hOnGpu, ::testing::Values("bc6h", "bc6h:signed=on"),
                         [](const auto& info) { return plain_name(info.param); });

TEST_P(Bc6hOnGpu, DecodesRandomBlocksOfEveryModeAsTheDriverDoes) {
  constexpr Extent size{512, 512};
  Bytes blocks(size.area());
  std::mt19937 random(1);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    // Some blocks are mostly zeros or ones, to reach the codes at the ends of the scale.
    const std::size_t kind = i / (32 * 16) % 4;
    const auto three_bytes = random();
    const auto sparse = three_bytes & (three_bytes >> 8) & (three_bytes >> 16);
    blocks[i] = static_cast<std::uint8_t>(kind == 0 ? sparse : kind == 1 ? ~sparse : random());
    if (i % 16 == 0) blocks[i] = static_cast<std::uint8_t>((blocks[i] & 0xE0) | (i / 16 % 32));
  }
  const gl::Texture texture(driver_format(spec, device.capabilities()), size);
  texture.write(0, blocks);
  const HdrImage theirs = read_hdr(texture);
  const HdrImage ours = decode_hdr({spec, size, ColourSpace::linear, {blocks}});
  for (std::size_t i = 0; i < ours.texels.size(); ++i) {
    ASSERT_TRUE(ours.texels[i] == theirs.texels[i])
        << "texel " << i << " of mode " << i % size.width / 4 % 32 << ": "
        << ::testing::PrintToString(ours.texels[i]) << " against "
        << ::testing::PrintToString(theirs.texels[i]);
  }
}

TEST_P(Bc6hOnGpu, EncodesAsWellAsTheCpuAtEveryLevel) {
  BlockEncoder encoder(device, spec, EncodeRoute::compute);
  ASSERT_EQ(encoder.notice(), "");
  const bool with_sign = spec.value("signed") == "on";
  const auto magnitudes = [](HdrImage image) {
    for (HdrTexel& texel : image.texels) texel[1].bits &= 0x7FFF;
    return image;
  };
  for (HdrImage image : {hdr_picture({259, 130}), linear_halves(noise({61, 62}, false), ColourSpace::srgb)}) {
    for (HdrTexel& texel : image.texels) texel[1].bits |= with_sign ? 0x8000 : 0;
    const Texture found = encoder.encode(clipped(image), {.mips = true, .hdr_levels = {&image, 1}});
    const Texture expected = encode(image, spec, {.mips = true});
    const Texture original = encode(image, Spec("rgba16f"), {.mips = true});
    for (int level = 0; level < std::ssize(original.levels); ++level) {
      const auto error = [&](const Texture& texture) {
        return log_error(magnitudes(decode_hdr(original, level)), magnitudes(decode_hdr(texture, level)));
      };
      EXPECT_LE(error(found), 1.02 * error(expected)) << level;
    }
    EXPECT_EQ(to_float(decode_hdr(found).texels.back()[1]) < 0, with_sign);
  }
}

TEST_P(Bc6hOnGpu, GivesWhatNoFormatHoldsItsStatedValue) {
  const float infinity = std::numeric_limits<float>::infinity();
  const HdrImage image = flat_hdr_picture({4, 4}, hdr_texel(std::nanf(""), infinity, -2));
  for (const EncodeRoute route : {EncodeRoute::compute, EncodeRoute::cpu}) {
    const Bytes blocks = BlockEncoder(device, spec, route).blocks_of(hdr_texture(image), 0);
    EXPECT_THAT(floats_of(decode_hdr({spec, image.size, ColourSpace::linear, {blocks}}).texels[0]),
                ::testing::ElementsAre(0, largest_half, spec.value("signed") == "on" ? -2 : 0, 1));
  }
}

TEST_P(Bc6hOnGpu, LeavesAMiscompiledShadersWorkToTheCpu) {
  const BlockEncoder encoder(device, spec, EncodeRoute::compute, "#define round(x) ((x) * 0.5)\n");
  EXPECT_EQ(encoder.route(), EncodeRoute::cpu);
}

class ReflectionScene : public Gpu {
 protected:
  std::pair<Image, DynamicFigures> frame(const EncodingSettings& settings, Extent size = {160, 160}) {
    const gl::RenderTarget target(size);
    const auto scene = make_encoding_scene("reflection", device, settings);
    scene->draw({.time = 2}, target);
    return {target.colour().read(), scene->compressor().figures()};
  }

  /// In the middle of the ball of a square pane.
  static int brightest(const Image& frame, int left = 0) {
    int most = 0;
    for (int y = 50; y < 110; ++y) {
      for (int x = 50; x < 110; ++x) most = std::max<int>(most, frame.at(left + x, y).b);
    }
    return most;
  }
};

TEST_F(ReflectionScene, KeepsItsSunInBc6hAndLosesItInEightBits) {
  const auto [exact, exact_figures] = frame({Spec("rgba16f")});
  const auto [kept, kept_figures] = frame({Spec("bc6h")});
  const auto [lost, lost_figures] = frame({Spec("bc1")});
  EXPECT_GT(psnr(exact, kept), 45);
  EXPECT_GT(brightest(kept), 240);
  EXPECT_LT(brightest(lost), 170);

  const LightFigures hdr = kept_figures.light.value_or(LightFigures{});
  const LightFigures cut = lost_figures.light.value_or(LightFigures{});
  EXPECT_GT(hdr.drawn_peak, 100);
  EXPECT_NEAR(hdr.peak / hdr.drawn_peak, 1, 0.2);
  EXPECT_EQ(cut.peak, 1);
  EXPECT_GT(cut.log_error, 5 * hdr.log_error);
  EXPECT_EQ(exact_figures.bytes, exact_figures.uncompressed_bytes);
  EXPECT_NEAR(kept_figures.break_even_frames().value_or(0), 9.0 / 7, 0.001);
  EXPECT_FALSE(kept_figures.psnr);
}

TEST_F(ReflectionScene, ShowsASecondFormatOnTheRight) {
  const Image both =
      frame({.spec = Spec("bc6h"), .route = EncodeRoute::cpu, .beside = Spec()}, {320, 160}).first;
  EXPECT_GT(brightest(both), 240);
  EXPECT_LT(brightest(both, 160), 170);
}

TEST_F(Gpu, OnlyTheReflectionOffersHdrFormats) {
  using ::testing::Contains;
  EXPECT_THAT(dynamic_formats(true), Contains("bc6h"));
  EXPECT_THAT(dynamic_formats(false), ::testing::Not(Contains("bc6h")));
  EXPECT_TRUE(is_refused([] { (void)transcoding_target("bc6h"); }, "rgba8, bc1, bc3, bc7, astc"));
  for (const char* name : {"crossfade", "webpage"})
    EXPECT_TRUE(is_refused([&] { (void)make_encoding_scene(name, device, {Spec("bc6h")}); }, "reflection"));
}

}  // namespace
}  // namespace wavetex::testing
