// The shaders against the CPU decoders.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <vector>

#include "assets/generated/knot.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "renderer/scenes/flat.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/renderer/gpu.hpp"
#include "tests/support/hdr_pictures.hpp"

namespace wavetex::testing {
namespace {

/// Bilinear filtering in doubles, at each pixel's centre.
Image resampled(const Image& image, Extent size, Wrap wrap) {
  const auto inside = [wrap](double i, int side) {
    return wrap == Wrap::repeat ? modulo(static_cast<int>(i), side)
                                : std::clamp(static_cast<int>(i), 0, side - 1);
  };
  Image large(size);
  for (int i = 0; i < size.width * size.height; ++i) {
    const double u = (i % size.width + 0.5) * image.width() / size.width - 0.5;
    const double v = (i / size.width + 0.5) * image.height() / size.height - 0.5;
    for (int c = 0; c < 4; ++c) {
      const auto at = [&](double x, double y) {
        return static_cast<double>(image.at(inside(x, image.width()), inside(y, image.height()))[c]);
      };
      const auto row = [&](double y) {
        return std::lerp(at(std::floor(u), y), at(std::floor(u) + 1, y), u - std::floor(u));
      };
      large.texels()[i][c] = to_byte(
          static_cast<float>(std::lerp(row(std::floor(v)), row(std::floor(v) + 1), v - std::floor(v))));
    }
  }
  return large;
}

/// A filter in the transform domain blends texels before they are clamped. So beside a texel that the decoder
/// gives as 255 it may come out higher than `expected`, and beside one of 0 lower. Takes away just that.
Image without_overshoot(Image drawn, const Image& expected, const Image& decoded, Wrap wrap) {
  for (const int limit : {0, 255}) {
    Image at_limit = decoded;
    for (Rgba& texel : at_limit.texels()) {
      for (int c = 0; c < 4; ++c) texel[c] = texel[c] == limit ? 255 : 0;
    }
    const Image beside = resampled(at_limit, drawn.size(), wrap);
    for (std::size_t i = 0; i < drawn.size().area(); ++i) {
      for (int c = 0; c < 4; ++c) {
        std::uint8_t& value = drawn.texels()[i][c];
        const std::uint8_t wanted = expected.texels()[i][c];
        if (beside.texels()[i][c] > 0) value = limit == 0 ? std::max(value, wanted) : std::min(value, wanted);
      }
    }
  }
  return drawn;
}

class Sampling : public Gpu {
 protected:
  Image draw(const Samplers& samplers, Extent frame) {
    const gl::RenderTarget target(frame);
    make_flat_scene(device, frame)->draw(samplers, {}, target);
    return target.colour().read();
  }

  /// Against the specification's trilinear filter, worked out here from the CPU's decoding. The frames put
  /// the level of detail at 0.42, 1.42 and 2.68.
  void expect_blend_of_two_levels(const Texture& texture) {
    const Samplers samplers{upload(device, texture, {})};
    for (const int width : {96, 48, 20}) {
      const Extent frame{width, width / 2};
      const double lod = std::log2(1.0 * texture.size.width / width);
      const int level = static_cast<int>(lod);
      const auto derived = format_of(texture.spec).derived_mips;
      // A low-pass band is filtered where it lies, which is smoother than its mip filtered again.
      const bool is_band = derived && level <= derived(texture.spec, true).count;
      Image expected = resampled(decode(texture, level), frame, Wrap::repeat);
      const Image coarser = resampled(decode(texture, level + 1), frame, Wrap::repeat);
      const Image finer = expected;
      for (std::size_t i = 0; i < 4 * frame.area(); ++i) {
        std::uint8_t& value = expected.texels()[i / 4][static_cast<int>(i % 4)];
        value = to_byte(static_cast<float>(
            std::lerp(value, coarser.texels()[i / 4][static_cast<int>(i % 4)], lod - level)));
      }
      const Image drawn = draw(samplers, frame);
      // The specification lets a texture unit approximate the level of detail.
      const bool exact_weights = format_of(sampled_spec(texture.spec)).plan && !is_band;
      if (exact_weights) EXPECT_LE(largest_difference(drawn, expected), 2) << "at level " << lod;
      EXPECT_GT(rgba_psnr(drawn, expected),
                std::max(rgba_psnr(drawn, finer), rgba_psnr(drawn, coarser)) + (is_band ? 0 : 3))
          << "at level " << lod;
    }
  }

  void expect_agreement(const Texture& texture, const SamplerOptions& options, int at_centres = 1) {
    const Image decoded = decode(texture, options.first_level);
    const Samplers samplers{upload(device, texture, options)};
    EXPECT_LE(largest_difference(draw(samplers, decoded.size()), decoded), at_centres);
    if (options.filtering == Filtering::nearest ||
        (options.first_level > 0 && format_of(texture.spec).derived_mips))
      return;
    const Extent large{decoded.width() * 4, decoded.height() * 2};
    const Image expected = resampled(decoded, large, options.wrap);
    Image drawn = draw(samplers, large);
    if (texture.spec.name() == "wavelet" && texture.spec.value("bands") == "hardware")
      drawn = without_overshoot(drawn, expected, decoded, options.wrap);
    EXPECT_LE(largest_difference(drawn, expected), at_centres + 1);
  }
};

class WaveletSampling : public Sampling,
                        public ::testing::WithParamInterface<std::tuple<const char*, int>> {};

INSTANTIATE_TEST_SUITE_P(, WaveletSampling,
                         ::testing::Combine(::testing::Values("haar", "bior22", "bior44"),
                                            ::testing::Values(1, 2, 3)),
                         [](const auto& info) {
                           return fmt::format("{}_{}", std::get<0>(info.param), std::get<1>(info.param));
                         });

TEST_P(WaveletSampling, AgreesWithTheDecoderInEveryMethodAndWrap) {
  const int levels = std::get<1>(GetParam());
  for (int method = 0; method < 3; ++method) {
    // Each method meets each of the three kinds of border at one of the level counts.
    const int border = (method + levels) % 3;
    SCOPED_TRACE(fmt::format("method {}, border {}", method, border));
    const Spec spec(fmt::format("wavelet:filter={},levels={},chroma-levels={},bpp={},wrap={}",
                                std::get<0>(GetParam()), levels, 1 + method, 3 + 2 * levels,
                                border == 2 ? "clamp" : "repeat"));
    const Texture texture = encode(mixed_picture(border == 0 ? Extent{72, 64} : Extent{61, 43}, method == 1),
                                   spec, {.mips = true});
    expect_agreement(texture,
                     {Filtering::bilinear, stored_wrap(spec), 0, static_cast<Reconstruction>(method)});
    if (method == levels - 1) expect_agreement(texture, {Filtering::bilinear, stored_wrap(spec), levels});
  }
}

TEST_F(Sampling, WaveletLeavesItsFinestSubbandsOffTheGpu) {
  const Texture texture =
      encode(mixed_picture({128, 128}), Spec("wavelet:bpp=14,chroma-levels=2"), {.mips = true});
  EXPECT_LT(upload(device, texture, {.first_level = 1})->gpu_bytes(),
            upload(device, texture, {})->gpu_bytes() / 2);
  for (const int level : {0, 1, 2}) expect_agreement(texture, {Filtering::nearest, Wrap::repeat, level});
}

// Each of these shaders has other code: the sizes are a power of two, another period, and one with margins.
TEST_F(Sampling, AdaptiveAgreesWithTheDecoderForEachNumberOfGridsAndKindOfPeriod) {
  for (const auto& [spec, size] : {std::pair{"adaptive:bpp=1,grids=5,edges=off", Extent{128, 64}},
                                   {"adaptive:bpp=3,grids=4,edges=on", {96, 48}},
                                   {"adaptive:bpp=2,grids=3,edges=off", {200, 120}},
                                   {"adaptive:bpp=12,grids=2,edges=on", {45, 27}}}) {
    SCOPED_TRACE(spec);
    const Texture texture = encode(mixed_picture(size, size.width < 100), Spec(spec));
    for (const Filtering filtering : {Filtering::nearest, Filtering::bilinear})
      expect_agreement(texture, {filtering});
  }
}

// The encoder never sets the punch-through flag, but other programs do.
TEST_F(Sampling, PvrtcAgreesWithTheDecoderOnAnyBitsAndAtTheEdgesOfTinyLevels) {
  for (const Extent size : {Extent{16, 64}, {4, 2}}) {
    Texture texture = encode(Image(size), Spec("pvrtc"));
    Bytes& words = texture.levels[0];
    const Image random = noise({static_cast<int>(words.size() / 4), 1}, true);
    std::ranges::copy(bytes_of(random.texels()), words.begin());
    expect_agreement(texture, {Filtering::bilinear}, 0);
  }
}

TEST_F(Sampling, LosslessAgreesWithTheDecoderOnVoidPackedAndPlainTiles) {
  for (const bool alpha : {false, true}) {
    Image image({160, 96}, {7, 80, 200});
    expect_agreement(encode(image, Spec("lossless")), {Filtering::nearest}, 0);
    // Void tiles lie before, between and after the others, whose ranges widen toward the right.
    const Image random = noise(image.size(), alpha);
    for (int y = 20; y < 76; ++y) {
      for (int x = 16; x < 144 && (y < 40 || y >= 52); ++x) {
        const int range = std::min(1 + (x - 16) * (x - 16) / 56, 256);
        for (int c = 0; c < (alpha ? 4 : 3); ++c) image.at(x, y)[c] = to_byte(random.at(x, y)[c] % range);
      }
    }
    expect_agreement(encode(image, Spec("lossless")), {Filtering::nearest}, 0);
  }
}

class HardwareBands : public Sampling, public ::testing::WithParamInterface<const char*> {
 protected:
  Spec spec = Spec("wavelet:bands=hardware,bpp=7").with("filter", GetParam());
};

INSTANTIATE_TEST_SUITE_P(, HardwareBands, ::testing::Values("haar", "bior22"),
                         [](const auto& info) { return info.param; });

TEST_P(HardwareBands, AgreeWithTheDecoderInEveryModeAndAtEveryBorder) {
  int turn = 0;
  for (const char* bpp : {"0.3", "1", "2.5", "3.5", "5.5", "7", "10", "16"}) {
    for (const bool alpha : {false, true}) {
      // Stored and sampled wraps in each pairing, and an odd size, which has seams.
      const Extent size = ++turn % 3 == 0 ? Extent{61, 43} : Extent{72, 64};
      const Spec stored = spec.with("bpp", bpp).with("wrap", turn % 5 < 3 ? "repeat" : "clamp");
      const Wrap wrap = turn % 7 < 4 ? Wrap::repeat : Wrap::clamp;
      SCOPED_TRACE(fmt::format("{}, turn {}", stored.text(), turn));
      expect_agreement(encode(mixed_picture(size, alpha), stored), {Filtering::bilinear, wrap});
    }
  }
}

TEST_P(HardwareBands, GiveEachMipAloneAndLeaveTheDetailsOffTheGpu) {
  const Texture texture = encode(mixed_picture({90, 62}, true), spec, {.mips = true});
  for (const int level : {0, 1, 2})
    expect_agreement(texture, {Filtering::nearest, Wrap::repeat, level}, level < 2 ? 1 : 2);
  for (const int level : {0, 1}) {
    const SamplerPlan plan = plan_sampler(texture, {.first_level = level});
    EXPECT_EQ(std::ranges::count(plan.resources, "details", &SamplerResource::name), 1 - level);
  }
}

TEST_P(HardwareBands, BecomeBytesForAGpuWithNoBlocks) {
  const Texture texture = encode(mixed_picture({72, 56}, true), spec.with("bpp", "5.9"));
  PreparedTexture prepared = prepare(texture, {Filtering::bilinear}, {});
  prepared.plan =
      plan_sampler(texture, {.filtering = Filtering::bilinear,
                             .can_sample = [](const GpuFormat& format) { return format.block.area() == 1; }});
  EXPECT_TRUE(prepared.plan.stand_in);
  for (const SamplerResource& resource : prepared.plan.resources) EXPECT_EQ(resource.format.block.area(), 1);
  EXPECT_LE(largest_difference(draw({upload(device, std::move(prepared))}, texture.size), decode(texture)),
            1);
}

TEST_P(HardwareBands, DrawTheSameNaivelyAsWithIndirection) {
  const Texture texture = encode(mixed_picture({128, 64}, true), spec, {.mips = true});
  const Samplers naive{upload(device, texture, {.reconstruction = Reconstruction::naive})};
  const Samplers indirect{upload(device, texture, {})};
  for (const int width : {200, 96, 48, 20})
    EXPECT_LE(largest_difference(draw(naive, {width, width / 2}), draw(indirect, {width, width / 2})), 1)
        << width;
}

TEST_P(HardwareBands, BlendInLinearLightAsAnSrgbTextureDoes) {
  for (const Extent size : {Extent{64, 32}, {45, 31}}) {
    const Texture texture = encode(mixed_picture(size, true), spec);
    const SamplerOptions options{.filtering = Filtering::bilinear, .linear_light = true};
    const Extent large{4 * size.width, 2 * size.height};
    const Image drawn = draw({upload(device, texture, options)}, large);
    EXPECT_LE(
        largest_difference(drawn, draw({upload(device, encode(decode(texture), Spec()), options)}, large)),
        2);
    EXPECT_GT(largest_difference(drawn, draw({upload(device, texture, {Filtering::bilinear})}, large)), 10);
  }
}

TEST_F(Sampling, ALargeTextureArrivesWholeFromItsStrips) {
  const Image picture = mixed_picture({1001, 333});
  for (const char* spec : {"rgba8", "bc7:quality=realtime", "astcenc:block=6x5,preset=fastest",
                           "astcenc:block=12x10,preset=fastest"}) {
    SCOPED_TRACE(spec);
    expect_agreement(encode(picture, Spec(spec)), {Filtering::nearest});
  }
}

class FormatSampling : public Sampling, public ::testing::WithParamInterface<std::string> {
 protected:
  Spec spec{GetParam()};
  const Format& format = format_of(spec);
  /// Drivers round the block formats, and their own filtering, each in its own way.
  int tolerance = !format_of(sampled_spec(spec)).plan                    ? 2
                  : format.exact || format_of(sampled_spec(spec)).layout ? 0
                                                                         : 1;
};

INSTANTIATE_TEST_SUITE_P(, FormatSampling, ::testing::ValuesIn(variants_by_range(false)),
                         [](const auto& info) { return plain_name(info.param); });

TEST_P(FormatSampling, AgreesWithTheDecoderAtAndBetweenTexels) {
  for (const Extent size : {Extent{256, 128}, {67, 35}, {1, 1}, {2, 16}}) {
    if (format.holds_size && !format.holds_size(spec, size)) continue;
    SCOPED_TRACE(fmt::format("{}x{}", size.width, size.height));
    const Texture texture = encode(mixed_picture(size, size.width != 256), spec);
    expect_agreement(texture, {Filtering::bilinear, stored_wrap(spec)}, tolerance);
  }
}

TEST_P(FormatSampling, ShowsEachMipAtItsOwnSizeAndBlendsThoseBetween) {
  const Texture texture = encode(mixed_picture({128, 64}, true), spec, {.mips = true});
  for (const bool on_load : {false, true}) {
    const Samplers samplers{upload(device, texture, {.decoding = {on_load ? Decode::load : Decode::sample}})};
    for (int level = 0; level < 7; ++level)
      EXPECT_LE(largest_difference(draw(samplers, level_extent(texture.size, level)), decode(texture, level)),
                2)
          << level;
  }
  expect_blend_of_two_levels(texture);
  EXPECT_LE(largest_difference(decode_on_gpu(device, texture, 1), decode(texture, 1)), tolerance);
}

TEST_F(Sampling, UndoesSwizzlesAndPremultipliedAlphaAsTheDecoderDoes) {
  const Rgba stored{60, 100, 20, 128};
  for (const char* spec : {"rgba8", "lossless"}) {
    for (const auto& known : {std::pair{Description{.swizzle = {'r', 'r', 'r', 'g'}}, Rgba{60, 60, 60, 100}},
                              {Description{.swizzle = {'a', 'g', 'z', '1'}}, Rgba{128, 100, 252, 255}},
                              {Description{.alpha = Alpha::premultiplied}, Rgba{120, 199, 40, 128}}}) {
      Texture texture = encode(Image({4, 4}, stored), Spec(spec));
      texture.description = known.first;
      for (const bool on_load : {false, true})
        EXPECT_LE(largest_difference(
                      draw({upload(device, texture, {.decoding = {on_load ? Decode::load : Decode::sample}})},
                           {4, 4}),
                      Image({4, 4}, known.second)),
                  1)
            << spec;
    }
  }
}

TEST_F(Sampling, PreviewsTheAlphaTest) {
  Image image({2, 1}, {9, 9, 9, 100});
  image.at(1, 0).a = 90;
  const Image drawn = draw({upload(device, encode(image, Spec()), {.alpha_test = 0.375F})}, {2, 1});
  EXPECT_TRUE(drawn.at(0, 0) == (Rgba{9, 9, 9, 255}) && drawn.at(1, 0) == (Rgba{9, 9, 9, 0}));
}

TEST_F(Sampling, TheSkyPutsEachFaceWhereACubeMapHasIt) {
  Samplers faces;
  for (int face = 0; face < cube_faces; ++face) {
    Image image({2, 2}, {to_byte(40 * face), 0, 0});
    image.at(0, 0).g = 255;
    faces.push_back(upload(device, encode(image, Spec()), {Filtering::nearest}));
  }
  const gl::RenderTarget target({16, 16});
  const float quarter = std::numbers::pi_v<float> / 2;
  // Ahead is +Z, to the right +X, and above +Y.
  for (const auto& look : {std::pair{glm::vec2(0, 0), 4},
                           {{quarter, 0}, 0},
                           {{2 * quarter, 0}, 5},
                           {{-quarter, 0}, 1},
                           {{0, -quarter}, 2},
                           {{0, quarter}, 3}}) {
    make_scene("sky", device, subject_of("", Image({2, 2})))->draw(faces, {.turn = look.first}, target);
    EXPECT_TRUE(target.colour().read().at(4, 4) == (Rgba{to_byte(40 * look.second), 255, 0})) << look.second;
  }
}

TEST_F(Sampling, TakesNoMoreGpuMemoryThanTheAskedRate) {
  for (const char* spec : {"adaptive:bpp=2", "wavelet:bpp=2"}) {
    const Texture texture = encode(mixed_picture({512, 512}), Spec(spec));
    EXPECT_LE(bits_per_texel(upload(device, texture, {})->gpu_bytes(), texture.size), 2.01) << spec;
  }
}

TEST_F(Sampling, AFormatThatTheDriverLacksIsDrawnDecodedAndMarked) {
  const Texture texture = encode(mixed_picture({20, 12}), Spec("astc"));
  const Samplers samplers{upload(device, prepare(texture, {}, {.astc = false}))};
  EXPECT_TRUE(samplers[0]->stand_in());
  EXPECT_EQ(largest_difference(draw(samplers, texture.size), decode(texture)), 0);
}

TEST_F(Sampling, TheModelTakesFourShaderSampledMaps) {
  const Subject subject = assets::knot_subject();
  const auto frame = [&](const char* spec) {
    Samplers samplers;
    for (const auto& source : subject.images)
      samplers.push_back(upload(device, encode(source->image, Spec(spec)), {}));
    const gl::RenderTarget target({160, 120});
    make_scene("model", device, subject)->draw(samplers, {}, target);
    return target.colour().read();
  };
  const Image original = frame("rgba8");
  EXPECT_LT(rgba_psnr(original, Image(original.size(), original.at(0, 0))), 25);
  EXPECT_GT(rgba_psnr(original, frame("lossless")), 40);
}

}  // namespace
}  // namespace wavetex::testing
