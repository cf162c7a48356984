// The encoders and decoders that run on the GPU, and the scenes that use them.

#include <algorithm>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/image/metrics.hpp"
#include "renderer/decoders/unpack_batch.hpp"
#include "renderer/live/live_scene.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/renderer/gpu.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_bc1.hpp"
#include "tests/support/sprites.hpp"

namespace wavetex::testing {
namespace {

class GpuEncoder : public Gpu, public ::testing::WithParamInterface<std::string_view> {
 protected:
  Spec spec = Spec(GetParam()).with("quality", "realtime");
};

std::vector<std::string_view> eight_bit_realtime_formats() {
  std::vector<std::string_view> names = realtime_formats();
  std::erase_if(names, [](std::string_view name) { return is_hdr(Spec(name)); });
  return names;
}

INSTANTIATE_TEST_SUITE_P(, GpuEncoder, ::testing::ValuesIn(eight_bit_realtime_formats()),
                         [](const auto& info) { return std::string(info.param); });

TEST_P(GpuEncoder, IsAsGoodAsTheCpusAtAnySize) {
  BlockEncoder encoder(device, spec, EncodeRoute::compute);
  ASSERT_EQ(encoder.notice(), "");
  for (const Image& image :
       {mixed_picture({259, 130}, true), mixed_picture({192, 192}), noise({61, 62}, false)}) {
    const Texture texture = encoder.encode(image, {.mips = true});
    const Fidelity found = measure_fidelity(image, decode(texture), format_of(spec).channels);
    const Fidelity expected = measure_fidelity(image, decode(encode(image, spec)), format_of(spec).channels);
    EXPECT_GT(found.psnr, expected.psnr - 0.3);
    ASSERT_EQ(found.alpha_psnr.has_value(), expected.alpha_psnr.has_value());
    if (expected.alpha_psnr) EXPECT_GT(found.alpha_psnr, *expected.alpha_psnr - 0.5);
    EXPECT_EQ(decode(texture, static_cast<int>(texture.levels.size()) - 1).size(), (Extent{1, 1}));
    // The driver's decoder is independent of ours, and shows an illegal block in its error colour.
    EXPECT_LE(largest_difference(decode_on_gpu(device, texture, 0), decode(texture)), 2);
  }
}

TEST_P(GpuEncoder, TreatsClearAlphaAsTheCpusDoes) {
  BlockEncoder encoder(device, spec, EncodeRoute::compute);
  const bool has_alpha = format_of(spec).channels == Channels::rgba;
  const auto over = [&](int seed) {
    return encoder.encode(disc_over(noise({96, 96}, false, seed)),
                          {.description = {.alpha = Alpha::opacity}});
  };
  EXPECT_EQ(over(0).levels == over(1).levels, has_alpha);
  if (!has_alpha) return;
  const Image image = binary_alpha_blocks({127, 126});
  const Image decoded = decode(encoder.encode(image, {}));
  EXPECT_EQ(count_changed_alphas(image, decoded), 0);
  EXPECT_NEAR(psnr(image, decoded), psnr(image, decode(encode(image, spec))), 0.1);
}

TEST_P(GpuEncoder, CastsEveryMipOfEveryFace) {
  BlockEncoder encoder(device, spec, EncodeRoute::compute);
  constexpr Extent size{22, 22};
  const gl::RenderTarget source(size, full_level_count(size));
  const gl::Texture cube(encoder.texture_format(), size, source.colour().levels(), GL_TEXTURE_CUBE_MAP);
  std::vector<Texture> faces;
  for (int face = 0; face < 6; ++face) {
    const Texture& plain = faces.emplace_back(encode(noise(size, true, face), Spec(), {.mips = true}));
    for (int level = 0; level < cube.levels(); ++level) source.colour().write(level, plain.levels[level]);
    encoder.compress(source.colour(), cube, face);
  }
  for (int face = 0; face < 6; ++face) {
    for (int level = 0; level < cube.levels(); ++level) {
      const Image mip = decode(faces[face], level);
      const Image found = decode({spec, mip.size(), ColourSpace::srgb, {cube.read_blocks(level, face)}});
      const Channels channels = format_of(spec).channels;
      EXPECT_TRUE(found == decode(encoder.encode(mip, {}))) << "face " << face << ", level " << level;
      EXPECT_LT(mean_squared_error(mip, found, channels),
                1.5 * mean_squared_error(mip, decode(encode(mip, spec)), channels) + 2);
    }
  }
}

TEST_F(Gpu, TheFragmentRouteGivesTheComputeRoutesBlocks) {
  const Image image = mixed_picture({70, 50});
  BlockEncoder fragment(device, Spec("bc1"), EncodeRoute::fragment);
  ASSERT_EQ(fragment.route(), EncodeRoute::fragment);
  EXPECT_GT(psnr(decode(fragment.encode(image, {})),
                 decode(BlockEncoder(device, Spec("bc1"), EncodeRoute::compute).encode(image, {}))),
            55);
}

TEST_F(Gpu, TheCpuTakesOverFromAMiscompiledEncoder) {
  for (const char* fault : {"#define round(x) ((x) * 0.5)\n", "not GLSL\n"}) {
    BlockEncoder encoder(device, Spec("bc1"), EncodeRoute::compute, fault);
    EXPECT_NE(encoder.notice().find("CPU"), std::string::npos);
    EXPECT_TRUE(encoder.encode(mixed_picture({16, 16}), {}).levels ==
                encode(mixed_picture({16, 16}), encoder.spec()).levels);
  }
  EXPECT_TRUE(is_refused([&] { BlockEncoder(device, Spec("adaptive"), EncodeRoute::compute); },
                         "bc1, bc3, bc4, bc5, bc7, astc"));
}

TEST_F(Gpu, GstDecodesABatchToTheCpusBlocksBitForBit) {
  std::vector<Texture> textures;
  for (const Extent size : {Extent{1, 1}, {67, 130}, {700, 900}, {3000, 5}})
    textures.push_back(encode(mixed_picture(size), Spec("gst:threshold=8"), {.mips = true}));
  textures.push_back(encode(mixed_picture({256, 32}), Spec("gst:target=pvrtc"), {.mips = true}));
  textures.push_back(encode(noise({256, 256}, false), Spec("gst:threshold=0")));
  // Any words in a lane must decode, and alike.
  Bytes& damaged = textures.emplace_back(encode(mixed_picture({200, 200}), Spec("gst"))).levels[0];
  std::generate(damaged.end() - std::ssize(damaged) / 2, damaged.end(),
                [random = std::mt19937(1)]() mutable { return random(); });
  UnpackBatch batch(device, textures);
  batch.decode();
  for (std::size_t i = 0; i < textures.size(); ++i)
    EXPECT_TRUE(batch.read(i).levels == unpack(textures[i]).levels) << i;
  EXPECT_TRUE(batch.cast(1).read_blocks(2) == unpack(textures[1]).levels[2]);
}

TEST_F(Gpu, ExactGstDecodesABatchToTheBlocksThatWentIn) {
  const std::vector<Texture> blocks = made_bc1_textures();
  std::vector<Texture> textures;
  textures.reserve(blocks.size() + 1);
  for (const Texture& texture : blocks) textures.push_back(as_exact_gst(texture));
  // Any words must decode, and alike.
  Bytes& damaged = textures.emplace_back(textures[2]).levels[0];
  std::generate(damaged.end() - std::ssize(damaged) / 2, damaged.end(),
                [random = std::mt19937(1)]() mutable { return random(); });
  UnpackBatch batch(device, textures);
  batch.decode();
  for (std::size_t i = 0; i < blocks.size(); ++i) EXPECT_TRUE(batch.read(i).levels == blocks[i].levels) << i;
  EXPECT_TRUE(batch.read(blocks.size()).levels == unpack(textures.back()).levels);
}

TEST_F(Gpu, EncodingScenesLookLikeTheirUncompressedSelves) {
  const gl::RenderTarget target({320, 200});
  for (const char* name : {"crossfade", "reflection", "webpage"}) {
    const auto frame = [&](EncodingScene& scene) {
      scene.draw({.time = 2}, target);
      return target.colour().read();
    };
    const Image original = frame(*make_encoding_scene(name, device, {Spec()}));
    const auto scene = make_encoding_scene(name, device, {Spec("bc1")});
    const double quality = psnr(original, frame(*scene));
    EXPECT_TRUE(quality > 30 && quality < 70) << name << ": " << quality;
    EXPECT_NEAR(scene->compressor().figures().break_even_frames().value_or(0), 9.0 / 7, 0.001) << name;
  }
}

TEST_F(Gpu, AReelSkipsBadFramesByNameAndLoadsInEveryFormat) {
  const Scratch scratch;
  const Image frame = mixed_picture({128, 64});
  scratch.write("1.png", "damaged");
  for (const char* name : {"2.png", "10.png"}) save_png(scratch / name, frame);
  save_png(scratch / "3.png", mixed_picture({64, 64}));
  for (std::size_t format = 0; format < stream_format_names.size(); ++format) {
    std::string warnings;
    const Reel reel(footage_for("panorama", {&scratch.path(), 1}), static_cast<StreamFormat>(format),
                    Spec("gst"), {.on_warning = [&](const std::string& text) { warnings += text; }});
    ASSERT_EQ(reel.files().size(), 2);
    EXPECT_TRUE(warnings.find("1.png") != std::string::npos && warnings.find("3.png") != std::string::npos)
        << warnings;
    LoadFigures figures;
    EXPECT_GT(psnr(frame, load_batch(device, reel, 0, 2, figures)[1].read()), 24)
        << stream_format_names[format];
  }
}

}  // namespace
}  // namespace wavetex::testing
