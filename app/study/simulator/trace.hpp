#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "app/study/simulator/cache_model.hpp"
#include "renderer/scenes/scene.hpp"

namespace wavetex::app {

/// What one shaded pixel asked of one texture.
struct Probe {
  std::uint16_t x = 0;
  std::uint16_t y = 0;
  /// In 256ths of a level.
  std::uint16_t lod = 0;
  std::uint16_t texture = 0;
  float u = 0;
  float v = 0;
};

/// Draws a frame of a fixed scene, and gives every sample that its shaders took.
[[nodiscard]] std::vector<Probe> record_samples(gl::Device& device, std::string_view scene,
                                                const Subject& subject, const Camera& camera, Extent frame);

/// The tiles under those samples' texels, with pixels in Morton order. Textures repeat.
[[nodiscard]] std::vector<simulator::TileAccess> tile_trace(std::vector<Probe> probes,
                                                            std::span<const Texture> textures,
                                                            Filtering filtering);

}  // namespace wavetex::app
