#include <utility>
#include <vector>

#include "app/commands/inputs.hpp"
#include "app/study/simulator/simulation_rows.hpp"
#include "app/study/simulator/trace.hpp"

namespace wavetex::app {

ExitStatus simulate_command(const Arguments& arguments) {
  const std::vector<Subject> subjects = open_subjects(arguments);
  Offscreen gpu(arguments.device);
  Results results{.device = gpu.device.name()};
  for (const Subject& subject : subjects) {
    const SimulatedTextures textures(subject);
    auto probes = record_samples(gpu.device, scene_for(arguments, subject, "tunnel"), subject,
                                 {.time = arguments.time}, arguments.size.value_or(Extent{640, 480}));
    for (Row& row : simulation_rows(
             tile_trace(std::move(probes), textures.lossless,
                        arguments.filtering.value_or(Filtering::trilinear)),
             textures, arguments.large_caches ? with_large_caches(arguments.hardware) : arguments.hardware)) {
      row.insert(row.begin(), {"input", "Input", subject.name});
      results.rows.push_back(std::move(row));
    }
  }
  print_results(results, arguments.style());
  return ExitStatus::done;
}

}  // namespace wavetex::app
