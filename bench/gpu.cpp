// Fill rates, the GPU's encoders, and load times.

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "assets/generated/textures.hpp"
#include "bench/bench.hpp"
#include "codecs/core/stopwatch.hpp"
#include "codecs/image/metrics.hpp"
#include "renderer/fill_rate.hpp"
#include "renderer/gl/context.hpp"
#include "renderer/live/live_scene.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/support/process.hpp"

namespace wavetex::bench {
namespace {

double share_of_bc1(FillRateMeter& meter, const Samplers& samplers, const Samplers& bc1) {
  return meter.compare({&samplers, 1}, bc1, 7)[0].value_or(FillRate{}).ratio_to_bc1.value_or(0);
}

void fill_rate(gl::Device& device, const std::string& spec, Filtering filtering,
               const std::vector<Image>& images, std::string_view set = "") {
  std::vector<double> shares;
  for (const Image& image : images) {
    FillRateMeter meter(device, "flat", subject_of("", image));
    const auto sampler = [&](const std::string& text) {
      return Samplers{upload(device, encode(image, Spec(text)), {filtering})};
    };
    shares.push_back(100 * share_of_bc1(meter, sampler(spec), sampler("bc1:quality=realtime")));
  }
  const std::string range =
      fmt::format(" ({:.0f} to {:.0f})", std::ranges::min(shares), std::ranges::max(shares));
  print_row(fmt::format("Fill rate of `{}`, {}{}", spec, filtering_names[static_cast<int>(filtering)], set),
            fmt::format("{:.0f}%", median(shares)) + (shares.size() > 1 ? range : ""), "of BC1's");
}

void fill_rates(gl::Device& device) {
  const std::vector<Image> photographs = testing::kodak(4);
  for (const char* spec : {"wavelet:filter=haar,bpp=2", "wavelet:bpp=2", "adaptive:bpp=2"})
    fill_rate(device, spec, Filtering::bilinear, photographs);
  fill_rate(device, "adaptive:bpp=2", Filtering::bilinear, testing::game_textures(),
            ", on six game textures");
  for (const char* spec : {"adaptive:bpp=2", "adaptive:bpp=2,edges=off"})
    fill_rate(device, spec, Filtering::bilinear, {assets::signs()}, ", on `signs`");
  fill_rate(device, "lossless", Filtering::nearest, photographs);
}

/// The same squares with one material and with forty.
void many_materials(gl::Device& device) {
  const auto model = [](const char* name) { return (testing::data_folder() / "cases/many" / name).string(); };
  for (const char* spec : {"adaptive", "wavelet", "lossless", "pvrtc"}) {
    const auto share = [&](const char* name) {
      const Subject subject = load_subject(model(name));
      const auto samplers = [&](const char* format) {
        Samplers all;
        for (const auto& source : subject.images)
          all.push_back(upload(device, encode(source->image, Spec(format)), {Filtering::bilinear}));
        return all;
      };
      FillRateMeter meter(device, "model", subject);
      return share_of_bc1(meter, samplers(spec), samplers("bc1:quality=realtime"));
    };
    const double one = share("one.obj");
    print_row(fmt::format("`{}` with 40 materials: share of BC1's fill rate", spec),
              fmt::format("{:.2f}x", share("forty.obj") / one),
              fmt::format("one material: {:.0f}%", 100 * one));

    const testing::Scratch scratch;
    const auto first_frame = [&](const char* name) {
      return [&, name] {
        testing::wavetex_run({"render", model(name), "-f", spec, "-o", scratch / "frame.png"},
                             {"MESA_SHADER_CACHE_DISABLE=true"});
      };
    };
    const auto seconds = best_seconds({first_frame("forty.obj"), first_frame("one.obj")}, 3);
    print_row("The same: first frame, cold shader cache", fmt::format("{:.1f}x", seconds[0] / seconds[1]),
              fmt::format("one material: {:.2f} s", seconds[1]));
  }
}

}  // namespace

void gpu() {
  const gl::HeadlessContext context;
  gl::Device device;
  print_row("Device", device.name());
  fill_rates(device);
  many_materials(device);
}

/// The sketch's own comparison: its encoder on the GPU against an offline one.
void gpu_encoders() {
  const gl::HeadlessContext context;
  gl::Device device;
  const std::vector<Image> images = testing::kodak(4);
  const auto count = static_cast<double>(images.size());
  for (const std::string_view name : realtime_formats()) {
    if (is_hdr(Spec(name))) continue;
    BlockEncoder encoder(device, Spec(name), EncodeRoute::compute);
    const Channels channels = format_of(encoder.spec()).channels;
    // On the GPU, offline, and in real time on the CPU.
    std::array<double, 3> decibels{};
    std::array<double, 3> milliseconds{};
    for (const Image& image : images) {
      std::array<Texture, 3> textures;
      const auto seconds = best_seconds(
          {[&] { textures[0] = encoder.encode(image, {}); }, [&] { textures[1] = encode(image, Spec(name)); },
           [&] { textures[2] = encode(image, encoder.spec()); }},
          3);
      for (std::size_t i = 0; i < textures.size(); ++i) {
        decibels[i] += psnr(image, decode(textures[i]), channels) / count;
        milliseconds[i] += 1000 * seconds[i] / count;
      }
    }
    print_row(fmt::format("`{}` on the GPU{}", name, encoder.notice()),
              fmt::format("{:.2f} dB in {:.1f} ms", decibels[0], milliseconds[0]),
              fmt::format("offline: {:.2f} dB in {:.1f} ms; `realtime` on the CPU: {:.2f} dB in {:.1f} ms",
                          decibels[1], milliseconds[1], decibels[2], milliseconds[2]));
  }
}

void loading() {
  const gl::HeadlessContext context;
  gl::Device device;
  const Image photograph = testing::tiled_to(testing::kodak(100)[0], {2048, 1024});
  std::vector<Reel> reels;
  reels.reserve(stream_format_names.size());
  for (std::size_t i = 0; i < stream_format_names.size(); ++i) {
    reels.emplace_back(Footage{1, [&](int, auto&) { return Image(photograph); }, nullptr},
                       static_cast<StreamFormat>(i), Spec("gst"), EncodeOptions{});
  }
  // By format: on all cores, and on one.
  std::vector<std::array<std::vector<LoadFigures>, 2>> runs(reels.size());
  for (int turn = 0; turn < 15; ++turn) {
    for (std::size_t i = 0; i < reels.size(); ++i) {
      for (const int threads : {0, 1})
        with_threads(threads,
                     [&] { (void)load_batch(device, reels[i], 0, 1, runs[i][threads].emplace_back()); });
    }
  }
  for (std::size_t i = 0; i < reels.size(); ++i) {
    const LoadFigures figures = typical(runs[i][0]);
    print_row(
        fmt::format("Loading 2048x1024 as `{}`", stream_format_names[i]),
        fmt::format("{:.1f} ms; on one thread {:.1f} ms", 1000 * figures.seconds(),
                    1000 * typical(runs[i][1]).seconds()),
        fmt::format("scratch memory: {:.2f} MiB", static_cast<double>(figures.scratch_bytes) / (1 << 20)));
  }
}

}  // namespace wavetex::bench
