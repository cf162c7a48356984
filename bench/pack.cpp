// `wavetex pack`: what sharing a budget gains, and what it costs in time and memory.

#include <algorithm>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "app/study/lit_frame.hpp"
#include "app/study/packing/packer.hpp"
#include "bench/bench.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/text.hpp"
#include "renderer/gl/context.hpp"
#include "tests/support/process.hpp"

namespace wavetex::bench {
namespace {

namespace fs = std::filesystem;
using Textures = std::vector<std::shared_ptr<const Texture>>;

struct Gains {
  double used = 0;
  double maps_decibels = 0;
  double frame_decibels = 0;
  double time = 0;
};

/// Against `adaptive:bpp=2` for each map, in the memory that that takes.
Gains gains_of(gl::Device& device, const Subject& subject) {
  std::vector<app::Outcome> even(subject.images.size());
  const Stopwatch even_watch;
  parallel_for(static_cast<int>(even.size()), [&](int map) {
    const SourceImage& source = *subject.images[map];
    even[map] = app::try_format(source.image, Spec("adaptive:bpp=2"), source.described({.mips = true}));
  });
  const double even_seconds = even_watch.seconds();
  double budget = 0;
  double error = 0;
  Textures even_textures;
  for (const app::Outcome& outcome : even) {
    budget += static_cast<double>(outcome.trial.gpu_bytes);
    error += app::error_of_psnr(outcome.trial.on_screen().psnr) / static_cast<double>(even.size());
    even_textures.push_back(outcome.texture);
  }

  Textures packed;
  const Stopwatch watch;
  const app::Packing packing = app::pack_subject(subject, {app::Target::Kind::memory, budget}, {}, packed);
  const double seconds = watch.seconds();
  double packed_error = 0;
  for (const app::PackedMap& map : packing.maps)
    packed_error +=
        map.trial ? app::error_of_psnr(map.trial->on_screen().psnr) / static_cast<double>(even.size()) : 0;

  const auto frame = [&](const Textures& textures) {
    return app::lit_frame(device, subject, textures, {1280, 720});
  };
  const Image original = frame(Textures(even.size()));
  return {static_cast<double>(packing.gpu_bytes) / budget, psnr_from_mse(packed_error) - psnr_from_mse(error),
          psnr(original, frame(packed)) - psnr(original, frame(even_textures)), seconds / even_seconds};
}

/// Of the whole command, on maps that differ, so that none is shared.
double peak_megabytes(int maps) {
  const testing::Scratch scratch;
  Image image = testing::tiled_to(testing::kodak(100)[0], {2048, 2048});
  fs::create_directory(scratch / "maps");
  for (int map = 0; map < maps; ++map) {
    image.at(0, 0).r = static_cast<std::uint8_t>(map);
    (void)scratch.write(
        fmt::format("maps/{}.pam", map),
        fmt::format("P7\nWIDTH 2048\nHEIGHT 2048\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n{}",
                    text_of(bytes_of(image.texels()))));
  }
  return testing::wavetex_run(
             {"pack", scratch / "maps", "--max-memory", fmt::format("{}M", maps), "-o", scratch / "out"})
      .peak_megabytes;
}

}  // namespace

void pack() {
  const gl::HeadlessContext context;
  gl::Device device;
  const fs::directory_iterator entries(testing::data_folder() / "corpus/sets");
  std::vector<fs::path> folders(begin(entries), end(entries));
  std::ranges::sort(folders);
  const auto print = [](const std::string& name, const Gains& gains) {
    print_row(fmt::format("`pack` on {}: maps; lit frame", name),
              fmt::format("{:+.2f}; {:+.2f} dB", gains.maps_decibels, gains.frame_decibels),
              fmt::format("{:.1f}% of the budget, in {:.2f}x the time", 100 * gains.used, gains.time));
  };
  Gains mean;
  for (const fs::path& folder : folders) {
    const Gains gains = gains_of(device, load_subject(folder));
    print("`" + folder.filename().string() + "`", gains);
    for (const auto figure : {&Gains::used, &Gains::maps_decibels, &Gains::frame_decibels, &Gains::time})
      mean.*figure += gains.*figure / static_cast<double>(folders.size());
  }
  print("their mean", mean);
}

void pack_memory() {
  const double few = peak_megabytes(10);
  print_row("Peak memory of `pack` for 200 maps of 2048x2048",
            fmt::format("{:.2f}x", peak_megabytes(200) / few), fmt::format("10 maps: {:.0f} MB", few));
}

}  // namespace wavetex::bench
