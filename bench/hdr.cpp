// BC6H beside astcenc's HDR, on one thread, and its GPU encoder beside the CPU's.

#include "codecs/image/hdr.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <vector>

#include "bench/bench.hpp"
#include "renderer/encoders/block_encoder.hpp"
#include "renderer/gl/context.hpp"
#include "wavetex/files.hpp"

namespace wavetex::bench {
namespace {

std::vector<HdrImage> radiance_pictures() {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(testing::data_folder() / "corpus/hdr")) {
    if (entry.path().extension() == ".hdr") paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  std::vector<HdrImage> images;
  images.reserve(paths.size());
  for (const auto& path : paths) images.push_back(load_hdr_image(path));
  return images;
}

struct Rival {
  Spec spec;
  double error = 0;
  double seconds = 0;
};

}  // namespace

void hdr() {
  const std::vector<HdrImage> images = radiance_pictures();
  const auto count = static_cast<double>(images.size());
  std::array rivals{Rival{Spec("astcenc:block=4x4,preset=medium")}, Rival{Spec("bc6h:quality=realtime")},
                    Rival{Spec("bc6h")}};
  double megatexels = 0;
  for (const HdrImage& image : images) {
    std::vector<Texture> textures(rivals.size());
    std::vector<std::function<void()>> runs(rivals.size());
    for (std::size_t i = 0; i < runs.size(); ++i)
      runs[i] = [&, i] { textures[i] = encode(image, rivals[i].spec, {.threads = 1}); };
    const std::vector<double> seconds = best_seconds(runs, 2);
    for (std::size_t i = 0; i < runs.size(); ++i) {
      rivals[i].error += log_error(image, decode_hdr(textures[i])) / count;
      rivals[i].seconds += seconds[i];
    }
    megatexels += static_cast<double>(image.size.area()) / 1e6;
  }
  const auto& [astcenc, realtime, best] = rivals;
  for (const Rival& ours : {realtime, best}) {
    print_row(fmt::format("`{}`", ours.spec.text()),
              fmt::format("log error {:.4f}: {:.2f}x, at {:.0f}x the speed", ours.error,
                          ours.error / astcenc.error, astcenc.seconds / ours.seconds),
              fmt::format("astcenc medium 4x4: {:.4f} at {:.2f} Mtexel/s", astcenc.error,
                          megatexels / astcenc.seconds));
  }

  const gl::HeadlessContext context;
  gl::Device device;
  BlockEncoder encoder(device, realtime.spec, EncodeRoute::compute);
  double error = 0;
  for (const HdrImage& image : images)
    error +=
        log_error(image, decode_hdr(encoder.encode(clipped(image), {.hdr_levels = {&image, 1}}))) / count;
  print_row("`bc6h` on the GPU",
            fmt::format("{:.4f}x the log error{}", error / realtime.error, encoder.notice()),
            "the CPU's `realtime`");
}

}  // namespace wavetex::bench
