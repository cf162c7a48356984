#include "app/study/simulator/simulation_rows.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "assets/defaults.hpp"
#include "codecs/core/job.hpp"

namespace wavetex::app {

SimulatedTextures::SimulatedTextures(const Subject& subject, const std::stop_token& stop) {
  for (const auto& source : subject.images) {
    const EncodeOptions options = source->described({.mips = true, .stop = stop});
    lossless.push_back(encode(source->image, simulated_spec(), options));
    adaptive.push_back(encode(source->image, simulated_lossy_spec(), options));
  }
}

std::vector<Row> simulation_rows(std::span<const simulator::TileAccess> trace,
                                 const SimulatedTextures& textures, const simulator::Hardware& hardware) {
  std::array<simulator::Simulation, simulator::design_names.size()> runs;
  parallel_for(static_cast<int>(runs.size()), [&](int i) {
    const auto design = static_cast<simulator::Design>(i);
    runs[i] = simulate(trace, textures.of(design), design, hardware);
  });
  std::vector<Row> rows;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const simulator::Simulation& run = runs[i];
    const auto if_indexed = [i](double rate) {
      return decompresses(static_cast<simulator::Design>(i)) ? std::optional(rate) : std::nullopt;
    };
    rows.push_back({{"cache", "Design", std::string(simulator::design_names[i])},
                    whole("accesses", "", trace.size()),
                    size_in_bytes("bytes_fetched", "Fetched", run.bytes_fetched),
                    decimal("bandwidth_share", "% of uncompressed",
                            static_cast<double>(run.bytes_fetched) /
                                std::max(1.0, static_cast<double>(runs[0].bytes_fetched)),
                            1, 100),
                    decimal("hit_rate", "Hits %", run.hit_rate, 2, 100),
                    decimal("index_hit_rate", "Index hits %", if_indexed(run.index_hit_rate), 2, 100),
                    decimal("leaf_hit_rate", "Leaf hits %", if_indexed(run.leaf_hit_rate), 2, 100),
                    decimal("mean_latency", "Latency", run.mean_latency, 1),
                    decimal("latency_deviation", "Deviation", run.latency_deviation, 1)});
  }
  return rows;
}

}  // namespace wavetex::app
