#include <algorithm>
#include <cstdio>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "bench/bench.hpp"
#include "codecs/core/stopwatch.hpp"

namespace wavetex::bench {

void print_row(std::string_view figure, std::string_view measured, std::string_view beside) {
  fmt::print("| {} | {} | {} |\n", figure, measured, beside);
  std::fflush(stdout);
}

std::vector<double> best_seconds(const std::vector<std::function<void()>>& rivals, int runs) {
  std::vector<double> best(rivals.size(), 1e30);
  for (int run = 0; run < runs; ++run) {
    for (std::size_t i = 0; i < rivals.size(); ++i) {
      const Stopwatch watch;
      rivals[i]();
      best[i] = std::min(best[i], watch.seconds());
    }
  }
  return best;
}

}  // namespace wavetex::bench

int main(int argc, char** argv) {
  using namespace wavetex::bench;
  if (!wavetex::testing::has_data()) {
    fmt::print(stderr,
               "The benchmarks need the photographs under WAVETEX_TEST_DATA; see docs/benchmarks.md.\n");
    return 1;
  }
  const std::vector<std::string_view> chosen(argv + 1, argv + argc);
  if (std::ranges::count(chosen, "curves") > 0) curves();
  fmt::print("| Figure | wavetex | Beside |\n| --- | --- | --- |\n");
  for (const auto& group : {std::pair{"wavelets", &wavelet_formats},
                            {"screen", &screen},
                            {"blocks", &block_encoders},
                            {"hdr", &hdr},
                            {"files", &files},
                            {"exact", &exact_gst},
                            {"pack", &pack},
                            {"pack-memory", &pack_memory},
                            {"gpu", &gpu},
                            {"gpu-encoders", &gpu_encoders},
                            {"loading", &loading},
                            {"cache", &cache},
                            {"cost", &cost},
                            {"scaling", &scaling},
                            {"dragging", &dragging},
                            {"start", &start},
                            {"viewer", &viewer}}) {
    if (chosen.empty() || std::ranges::count(chosen, group.first) > 0) group.second();
  }
}
