// `gst:exact=on` beside zstd, on our BC1 blocks and on another encoder's.

#include <zstd.h>

#include <vector>

#include "bench/bench.hpp"
#include "tests/support/process.hpp"

namespace wavetex::bench {
namespace {

Texture nvcompress(const Image& image) {
  const testing::Scratch scratch;
  save_png(scratch / "in.png", image);
  (void)testing::run({"nvcompress", "-silent", "-nomips", "-bc1", scratch / "in.png", scratch / "out.dds"});
  return load_texture(scratch / "out.dds");
}

}  // namespace

void exact_gst() {
  constexpr int zstd_level = 19;
  const std::vector<Image> images = testing::kodak();
  for (const bool is_ours : {true, false}) {
    double texels = 0;
    double gst_bytes = 0;
    double zstd_bytes = 0;
    for (const Image& image : images) {
      const Texture blocks = is_ours ? encode(image, Spec("bc1")) : nvcompress(image);
      const Bytes& level = blocks.levels[0];
      Bytes packed(ZSTD_compressBound(level.size()));
      texels += static_cast<double>(image.size().area());
      gst_bytes +=
          static_cast<double>(encode(image, Spec("gst:exact=on"), {.stored = &blocks}).levels[0].size());
      zstd_bytes += static_cast<double>(
          ZSTD_compress(packed.data(), packed.size(), level.data(), level.size(), zstd_level));
    }
    print_row(fmt::format("`gst:exact=on` of {} blocks", is_ours ? "`bc1`'s" : "nvcompress's"),
              fmt::format("{:.2f} bpp, {:.3f}x", 8 * gst_bytes / texels, gst_bytes / zstd_bytes),
              fmt::format("zstd 19: {:.2f} bpp", 8 * zstd_bytes / texels));
  }
}

}  // namespace wavetex::bench
