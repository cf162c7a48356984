#include "app/viewer/jobs/cache_study.hpp"

#include <utility>

#include "app/study/simulator/simulation_rows.hpp"
#include "app/study/simulator/trace.hpp"

namespace wavetex::app {

struct CacheStudy::Recording {
  std::vector<Probe> probes;
  std::optional<SimulatedTextures> textures;
  std::vector<simulator::TileAccess> trace;
};

void CacheStudy::follow(gl::Device& device, const State& state,
                        const std::shared_ptr<const Subject>& subject) {
  if (subject != subject_ || state.scene != scene_ || state.filtering != filtering_) {
    subject_ = subject;
    scene_ = state.scene;
    filtering_ = state.filtering;
    hardware_.reset();
    recording_ = nullptr;
    recording_ = std::make_shared<Recording>(
        Recording{record_samples(device, scene_, *subject, state.camera, {640, 480})});
  }
  if (!recording_ || std::exchange(hardware_, state.hardware) == state.hardware) return;
  worker_.start("Simulating", [this, subject, recording = recording_, hardware = state.hardware,
                               filtering = filtering_](const Worker::Link& link) {
    if (!recording->textures) {
      recording->textures.emplace(*subject, link.stop());
      recording->trace = tile_trace(std::move(recording->probes), recording->textures->lossless, filtering);
    }
    const SimulatedTextures& textures = *recording->textures;
    link.deliver(
        [this, rows = simulation_rows(recording->trace, textures, hardware)](State&) { rows_ = rows; });

    Plot plot{{"Decompression latency, cycles"}, {"Mean latency, cycles"}, {}};
    for (std::size_t i = 0; i < simulator::design_names.size(); ++i) {
      const auto design = static_cast<simulator::Design>(i);
      PlotSeries& series = plot.series.emplace_back(PlotSeries{std::string(simulator::design_names[i]), {}});
      simulator::Hardware varied = hardware;
      constexpr int longest = 240;
      for (int cycles = 0; cycles <= longest; cycles += decompresses(design) ? longest / 6 : longest) {
        link.throw_if_cancelled();
        varied.decompression_latency = cycles;
        const double latency = simulate(recording->trace, textures.of(design), design, varied).mean_latency;
        series.points.push_back({1.0 * cycles, latency, series.name});
      }
    }
    plot.fit_axes();
    link.deliver([this, plot](State&) { plot_ = plot; });
  });
}

}  // namespace wavetex::app
