// Frames through the tile cache, against the same frames from the texture decoded whole.

#include "renderer/textures/tile_cache.hpp"

#include <memory>
#include <string>
#include <vector>

#include "assets/generated/knot.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/metrics.hpp"
#include "renderer/scenes/scene.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/renderer/gpu.hpp"

namespace wavetex::testing {
namespace {

class Caching : public Gpu {
 protected:
  const Subject subject = subject_of("", mixed_picture({512, 256}));
  const Texture texture = encode(subject.images[0]->image, Spec("lossless"), {.mips = true});
  const gl::RenderTarget target{{320, 180}};
  const std::unique_ptr<Scene> tunnel = make_scene("tunnel", device, subject);

  Samplers samplers_of(const Texture& of, const Decoding& decoding, SamplerOptions options = {}) {
    options.decoding = decoding;
    return {upload(device, of, options)};
  }
  static Image still(Scene& scene, const Samplers& samplers, const gl::RenderTarget& into,
                     const Camera& camera = {}) {
    scene.draw(samplers, camera, into);
    return into.colour().read();
  }
  /// The read-back lets the GPU catch up, as the wait for the screen does.
  static Image flown(Scene& scene, const Samplers& samplers, const gl::RenderTarget& into,
                     const Camera& camera) {
    scene.draw_in_flight(samplers, camera, into);
    Image frame = into.colour().read();
    glFinish();
    return frame;
  }
  double psnr_against_whole(Scene& scene, const Texture& of, const SamplerOptions& options,
                            const Spec& transcode = {}, const Camera& camera = {}) {
    const Image whole = still(scene, samplers_of(of, {Decode::load}, options), target, camera);
    return rgba_psnr(whole,
                     still(scene, samplers_of(of, {Decode::cache, transcode}, options), target, camera));
  }
};

TEST_F(Caching, AStillIsAsGoodAsTheTextureDecodedWholeWithEveryFilter) {
  EXPECT_GT(psnr_against_whole(*tunnel, texture, {Filtering::bilinear}), 48);
  EXPECT_GT(psnr_against_whole(*tunnel, texture, {Filtering::trilinear}), 48);
  EXPECT_GT(psnr_against_whole(*tunnel, texture, {Filtering::anisotropic}), 44);
  EXPECT_GT(psnr_against_whole(*tunnel, texture, {.linear_light = true}), 48);
  EXPECT_GT(psnr_against_whole(*tunnel, texture, {}, Spec("bc7")), 42);
  EXPECT_GT(psnr_against_whole(*tunnel, texture, {}, Spec("astc")), 40);
  EXPECT_GT(psnr_against_whole(*tunnel, texture, {.linear_light = true}, Spec("bc1")), 34);
}

TEST_F(Caching, WorksOnEveryFixedScene) {
  for (const SceneInfo& scene : scenes()) {
    if (scene.kind != SceneKind::fixed) continue;
    EXPECT_GT(psnr_against_whole(*make_scene(scene.name, device, subject), texture, {}), 48) << scene.name;
  }
}

TEST_F(Caching, WorksForEveryFormatAtAnySizeWithRepeatAndClamp) {
  std::vector specs{Spec("wavelet:bands=hardware,bpp=6")};
  for (const Format& format : formats()) {
    if (format.plan) specs.emplace_back(format.name);
  }
  for (const Spec& spec : specs) {
    const Format& format = format_of(spec);
    for (const Extent size : {Extent{256, 128}, {131, 67}, {1, 1}, {2, 300}}) {
      if (format.holds_size && !format.holds_size(spec, size)) continue;
      const Subject odd = subject_of("", mixed_picture(size, true));
      const Texture encoded = encode(odd.images[0]->image, spec, {.mips = true});
      const auto flat = make_scene("flat", device, odd);
      for (const Wrap wrap : {Wrap::repeat, Wrap::clamp}) {
        for (const double zoom : {0.8, 0.27}) {
          EXPECT_GT(psnr_against_whole(*flat, encoded, {.wrap = wrap}, {}, {.zoom = zoom, .tiled = true}), 46)
              << fmt::format("{} at {}x{}, {}, zoom {}", spec.text(), size.width, size.height,
                             wrap_names[static_cast<int>(wrap)], zoom);
        }
      }
    }
  }
}

TEST_F(Caching, AFlightKeepsUpAndACameraCutShowsNoHole) {
  const Samplers whole = samplers_of(texture, {Decode::load});
  const Samplers cached = samplers_of(texture, {Decode::cache});
  const auto flat = make_scene("flat", device, subject);
  Camera camera{.centre = {0.2, 0.3}, .zoom = 4};
  const auto quality = [&] {
    return rgba_psnr(still(*flat, whole, target, camera), flown(*flat, cached, target, camera));
  };
  EXPECT_GT(quality(), 48);
  camera.centre = {0.8, 0.7};
  // The first frame after the cut has only the pinned tile, which is level 3.
  const Image after_cut = flown(*flat, cached, target, camera);
  EXPECT_GT(rgba_psnr(after_cut,
                      still(*flat, samplers_of(texture, {Decode::load}, {.first_level = 3}), target, camera)),
            45);
  EXPECT_GT(quality(), 48);
  EXPECT_GT(flat->cache_of(cached)->figures().tiles_per_frame, 0);
}

TEST_F(Caching, TintsOnlyThePixelsThatMissed) {
  const Samplers cached = samplers_of(texture, {Decode::cache});
  const auto flat = make_scene("flat", device, subject);
  const Image plain = still(*flat, cached, target, {.centre = {0.2, 0.3}, .zoom = 4});
  flat->cache_of(cached)->tint_misses(true, cached);
  EXPECT_TRUE(flown(*flat, cached, target, {.centre = {0.2, 0.3}, .zoom = 4}) == plain);
  const Rgba missed = flown(*flat, cached, target, {.centre = {0.8, 0.7}, .zoom = 4}).at(160, 90);
  EXPECT_TRUE(missed.r > 150 && missed.g < 105 && missed.b > 150);
}

TEST_F(Caching, FollowsAResizeAndAChangeOfTextureInFlight) {
  Samplers cached = samplers_of(texture, {Decode::cache});
  (void)flown(*tunnel, cached, target, {});
  const gl::RenderTarget larger({800, 450});
  EXPECT_GT(rgba_psnr(flown(*tunnel, cached, larger, {}),
                      still(*tunnel, samplers_of(texture, {Decode::load}), larger)),
            48);
  const Texture other = encode(assets::marble({256, 256}), Spec("adaptive"), {.mips = true});
  cached = samplers_of(other, {Decode::cache});
  EXPECT_GT(rgba_psnr(flown(*tunnel, cached, larger, {}),
                      still(*tunnel, samplers_of(other, {Decode::load}), larger)),
            48);
}

TEST_F(Caching, ACacheThatIsTooSmallLowersTheDetailSaysSoAndDoesNotFlicker) {
  constexpr std::size_t budget = 600 << 10;
  const Samplers cached = samplers_of(texture, {Decode::cache, {}, budget});
  const Image first = still(*tunnel, cached, target);
  const CacheFigures figures = tunnel->cache_of(cached)->figures();
  EXPECT_LE(figures.bytes, budget);
  EXPECT_THAT(figures.shortfall, ::testing::HasSubstr("the detail is lowered"));
  const Image whole = still(*tunnel, samplers_of(texture, {Decode::load}), target);
  const Image pinned_alone = still(*tunnel, samplers_of(texture, {Decode::load}, {.first_level = 3}), target);
  EXPECT_LT(rgba_psnr(first, whole), 48);
  EXPECT_GT(rgba_psnr(first, whole), rgba_psnr(pinned_alone, whole) + 1);
  for (int frame = 0; frame < 4; ++frame) EXPECT_TRUE(flown(*tunnel, cached, target, {}) == first) << frame;
}

TEST_F(Caching, WithNoRoomForOneTileTheTextureIsSampledDirectly) {
  const Samplers cached = samplers_of(texture, {Decode::cache, {}, 1000});
  EXPECT_TRUE(still(*tunnel, cached, target) == still(*tunnel, samplers_of(texture, {}), target));
  EXPECT_THAT(tunnel->cache_of(cached)->figures().shortfall, ::testing::HasSubstr("sampled directly"));
}

TEST_F(Caching, AModelsMapsShareAtlasesInTheFormatsThatSuitThem) {
  Subject model = assets::knot_subject();
  // An alpha test turns an error of one level into a whole pixel, and those few would decide the PSNR.
  for (Material& material : model.materials) {
    if (material.alpha_mode == AlphaMode::mask) material.alpha_mode = AlphaMode::blend;
  }
  const auto scene = make_scene("model", device, model);
  const auto samplers = [&](const Decoding& decoding) {
    Samplers all;
    for (const auto& source : model.images)
      all.push_back(samplers_of(encode(source->image, Spec("lossless"), source->described({.mips = true})),
                                decoding)[0]);
    return all;
  };
  const Samplers cached = samplers({Decode::cache, Spec("bc7")});
  EXPECT_GT(rgba_psnr(still(*scene, cached, target), still(*scene, samplers({Decode::load}), target)), 42);
  std::vector<std::string> kept_as;
  for (const TileAtlas* atlas : scene->cache_of(cached)->atlases())
    kept_as.push_back(atlas->contents().transcoding.spec.name());
  EXPECT_THAT(kept_as, ::testing::UnorderedElementsAre("bc7", "bc5"));
}

TEST_F(Caching, DecodingOnLoadEndsInTheAskedFormatAndKeepsAlpha) {
  for (const bool alpha : {false, true}) {
    const Subject picture = subject_of("", mixed_picture({320, 180}, alpha));
    const Texture exact = encode(picture.images[0]->image, Spec("lossless"));
    const auto flat = make_scene("flat", device, picture);
    for (const std::string name : {"bc1", "bc7", "astc"}) {
      const Samplers samplers = samplers_of(exact, {Decode::load, Spec(name)});
      EXPECT_EQ(samplers[0]->gpu_bytes(), exact.size.area() / (name == "bc1" && !alpha ? 2 : 1)) << name;
      EXPECT_GT(rgba_psnr(still(*flat, samplers, target), picture.images[0]->image), 30) << name;
    }
  }
}

TEST_F(Caching, AnisotropicFilteringIsSharperWhereItAppliesAndIsReportedWhereItDoesNot) {
  const SamplerOptions anisotropic{Filtering::anisotropic};
  const Samplers direct = samplers_of(texture, {}, anisotropic);
  EXPECT_TRUE(still(*tunnel, direct, target) == still(*tunnel, samplers_of(texture, {}), target));
  EXPECT_FALSE(filtering_shortfall(direct).empty());

  for (const Decode when : {Decode::load, Decode::cache}) {
    const Samplers samplers = samplers_of(texture, {when}, anisotropic);
    EXPECT_EQ(filtering_shortfall(samplers), "");
    EXPECT_GT(largest_difference(still(*tunnel, samplers, target),
                                 still(*tunnel, samplers_of(texture, {when}), target)),
              20);
  }
}

}  // namespace
}  // namespace wavetex::testing
