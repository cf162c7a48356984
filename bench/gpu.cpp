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

void encoders(gl::Device& device) {
  const std::vector<Image> images = testing::kodak(4);
  std::string differences;
  for (const std::string_view name : realtime_formats()) {
    if (is_hdr(Spec(name))) continue;
    BlockEncoder encoder(device, Spec(name), EncodeRoute::compute);
    const Channels channels = format_of(encoder.spec()).channels;
    double difference = 0;
    for (const Image& image : images)
      difference += psnr(image, decode(encoder.encode(image, {})), channels) -
                    psnr(image, decode(encode(image, encoder.spec())), channels);
    differences += fmt::format("{}{} {:+.2f}", differences.empty() ? "" : ", ", name,
                               difference / static_cast<double>(images.size())) +
                   encoder.notice();
  }
  print_row("GPU encoders", differences + " dB", "the CPU's `realtime`");
}

void load_times(gl::Device& device) {
  const Image photograph = testing::tiled_to(testing::kodak(100)[0], {2048, 1024});
  std::vector<Reel> reels;
  for (const StreamFormat format :
       {StreamFormat::jpeg, StreamFormat::png, StreamFormat::gst_cpu, StreamFormat::gst_gpu}) {
    reels.emplace_back(Footage{1, [&](int, auto&) { return Image(photograph); }, nullptr}, format,
                       Spec("gst"), EncodeOptions{});
  }
  std::array<std::vector<LoadFigures>, 4> runs;
  for (std::size_t i = 0; i < 15 * runs.size(); ++i)
    (void)load_batch(device, reels[i % 4], 0, 1, runs[i % 4].emplace_back());
  const auto milliseconds = [&](int i) { return 1000 * typical(runs[i]).seconds(); };
  print_row("Loading 2048x1024 as `gst`, CPU decoder", fmt::format("{:.1f} ms", milliseconds(2)),
            fmt::format("JPEG: {:.1f} ms", milliseconds(0)));
  print_row("The same, GPU decoder", fmt::format("{:.1f} ms", milliseconds(3)),
            fmt::format("PNG: {:.1f} ms", milliseconds(1)));
  print_row("Its scratch memory",
            fmt::format("{:.2f}x the texture", static_cast<double>(runs[3][0].scratch_bytes) / (1 << 20)),
            "the paper: 3x");
}

}  // namespace

void gpu() {
  const gl::HeadlessContext context;
  gl::Device device;
  print_row("Device", device.name());
  fill_rates(device);
  many_materials(device);
  encoders(device);
  load_times(device);
}

}  // namespace wavetex::bench
