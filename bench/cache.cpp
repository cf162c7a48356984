// The tile cache: its fill rate, its quality and its memory.

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "assets/defaults.hpp"
#include "bench/bench.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/metrics.hpp"
#include "renderer/fill_rate.hpp"
#include "renderer/gl/context.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::bench {
namespace {

constexpr Extent frame{1280, 720};
constexpr int rounds = 15;

std::vector<Texture> encoded(const Subject& subject, const Spec& spec) {
  std::vector<Texture> textures;
  textures.reserve(subject.images.size());
  for (const auto& source : subject.images)
    textures.push_back(encode(source->image, spec, source->described({.mips = true})));
  return textures;
}

Samplers uploaded(gl::Device& device, const std::vector<Texture>& textures, const SamplerOptions& options) {
  Samplers samplers;
  for (const Texture& texture : textures) samplers.push_back(upload(device, texture, options));
  return samplers;
}

std::string share_of_bc1(const std::optional<FillRate>& rate) {
  return fmt::format("{:.0f}%", 100 * rate.value_or(FillRate{}).ratio_to_bc1.value_or(0));
}

void fill_rates(gl::Device& device, std::string_view scene, const Subject& subject,
                const std::vector<Texture>& textures) {
  const std::vector<Samplers> ways{uploaded(device, textures, {.decoding = {Decode::cache}}),
                                   uploaded(device, textures, {.decoding = {Decode::cache, Spec("bc7")}}),
                                   uploaded(device, textures, {})};
  FillRateMeter meter(device, scene, subject, frame);
  const auto rates = meter.compare(ways, uploaded(device, encoded(subject, baseline_spec()), {}), rounds);
  print_row(fmt::format("`adaptive` through the cache on `{}`, trilinear: share of BC1's fill rate", scene),
            fmt::format("{}; with BC7 tiles {}", share_of_bc1(rates[0]), share_of_bc1(rates[1])),
            "sampled directly: " + share_of_bc1(rates[2]));
}

/// Both sides are lit alike, so this is the share of the whole shader, and not of its samples alone.
void lit_fill_rates(gl::Device& device) {
  const Subject material = load_subject(testing::data_folder() / "corpus/sets/bricks102");
  const std::vector<Texture> textures = encoded(material, Spec("adaptive"));
  const std::vector<Samplers> ways{uploaded(device, textures, {.decoding = {Decode::cache}}),
                                   uploaded(device, textures, {})};
  const Samplers bc1 = uploaded(device, encoded(material, baseline_spec()), {});
  for (const std::string_view scene : {"tunnel", "model"}) {
    const auto rates = FillRateMeter(device, scene, material, frame).compare(ways, bc1, rounds);
    print_row(fmt::format("A lit material through the cache on `{}`: share of BC1's fill rate", scene),
              share_of_bc1(rates[0]), "sampled directly: " + share_of_bc1(rates[1]));
  }
}

void quality(gl::Device& device, const Subject& subject, const std::vector<Texture>& textures) {
  const gl::RenderTarget target(frame);
  const auto scene = make_scene("tunnel", device, subject);
  const auto still = [&](Filtering filtering, const Decoding& decoding) {
    scene->draw(uploaded(device, textures, {.filtering = filtering, .decoding = decoding}), {}, target);
    return target.colour().read();
  };
  const auto against_whole = [&](Filtering filtering, const Spec& transcode) {
    return psnr(still(filtering, {Decode::load}), still(filtering, {Decode::cache, transcode}));
  };
  print_row("A cached frame: trilinear; anisotropic; with BC7 tiles",
            fmt::format("{:.1f}; {:.1f}; {:.1f} dB", against_whole(Filtering::trilinear, {}),
                        against_whole(Filtering::anisotropic, {}),
                        against_whole(Filtering::trilinear, Spec("bc7"))),
            "the texture decoded whole");
}

/// A cache with no budget grows rather than evict a tile that is in use, so this is its size with no
/// thrashing.
void memory(gl::Device& device, const Subject& subject, const std::vector<Texture>& textures) {
  constexpr int stills = 40;
  constexpr double seconds_between = 1.37;
  const gl::RenderTarget target(frame);
  const auto scene = make_scene("corridor", device, subject);
  std::size_t as_bc7 = 0;
  for (const Texture& texture : encoded(subject, corridor_rival_spec())) as_bc7 += gpu_bytes(texture);
  for (const char* transcode : {"rgba8", "bc7"}) {
    const Samplers samplers = uploaded(device, textures, {.decoding = {Decode::cache, Spec(transcode)}});
    for (int i = 0; i < stills; ++i) scene->draw(samplers, {.time = seconds_between * i}, target);
    const auto cache = static_cast<double>(scene->cache_of(samplers)->figures().bytes);
    double total = cache;
    for (const auto& sampler : samplers) total += static_cast<double>(sampler->gpu_bytes());
    print_row(fmt::format("The cache for `corridor` as `{}`; with all its textures as `adaptive`", transcode),
              fmt::format("{:.1f} bytes a pixel; {}", cache / static_cast<double>(frame.area()),
                          byte_count_text(total)),
              "all as BC7: " + byte_count_text(static_cast<double>(as_bc7)));
  }
}

}  // namespace

void cache() {
  const gl::HeadlessContext context;
  gl::Device device;
  const Subject wall = subject_of("", bricks());
  const std::vector<Texture> wall_textures = encoded(wall, Spec("adaptive"));
  fill_rates(device, "tunnel", wall, wall_textures);
  quality(device, wall, wall_textures);
  const Subject corridor = load_cast(Cast::pictures, {}, {}, {});
  const std::vector<Texture> textures = encoded(corridor, Spec("adaptive"));
  fill_rates(device, "corridor", corridor, textures);
  memory(device, corridor, textures);
  lit_fill_rates(device);
}

}  // namespace wavetex::bench
