#pragma once

#include <span>
#include <stop_token>
#include <vector>

#include "app/output/results.hpp"
#include "app/study/simulator/cache_model.hpp"
#include "assets/subject.hpp"

// The cache simulator's figures, as `simulate` prints them and the viewer shows them.

namespace wavetex::app {

/// A subject's images, with mips, in the formats of the two designs that decompress.
struct SimulatedTextures {
  std::vector<Texture> lossless;
  std::vector<Texture> adaptive;

  explicit SimulatedTextures(const Subject& subject, const std::stop_token& stop = {});
  [[nodiscard]] std::span<const Texture> of(simulator::Design design) const {
    return design == simulator::Design::adaptive ? adaptive : lossless;
  }
};

/// A row for each design.
[[nodiscard]] std::vector<Row> simulation_rows(std::span<const simulator::TileAccess> trace,
                                               const SimulatedTextures& textures,
                                               const simulator::Hardware& hardware);

}  // namespace wavetex::app
