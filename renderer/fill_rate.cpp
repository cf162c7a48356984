#include "renderer/fill_rate.hpp"

#include <algorithm>

#include "codecs/core/stopwatch.hpp"
#include "renderer/scenes/flat.hpp"

namespace wavetex {

FillRateMeter::FillRateMeter(gl::Device& device, std::string_view scene, const Subject& subject, Extent frame)
    : device_(device), scene_(make_scene(scene, device, subject)), target_(frame) {
  if (scene != "flat") return;
  const Extent size = subject.images[0]->image.size();
  camera_.tiled = true;
  camera_.zoom = unit_zoom(size, frame);
  camera_.centre = {(0.5 * frame.width + 0.37) / size.width, (0.5 * frame.height + 0.29) / size.height};
}

void FillRateMeter::warm_up(const Samplers& samplers) {
  scene_->draw(samplers, camera_, target_);
  glFinish();
}

double FillRateMeter::measure(const Samplers& samplers) {
  // A fast GPU needs many frames before the time to start and stop no longer counts.
  constexpr double shortest = 0.002;
  for (int frames = 1;; frames *= 4) {
    const double seconds = device_.time([&] {
      for (int i = 0; i < frames; ++i) {
        scene_->draw(samplers, camera_, target_);
        glFlush();  // Or a tiling driver would drop the frames that are drawn over.
      }
    });
    if (seconds >= shortest || frames >= 1024)
      return static_cast<double>(target_.size().area()) * frames / seconds / 1e6;
  }
}

std::vector<std::optional<double>> FillRateMeter::compare(std::span<const Samplers> candidates, int repeats) {
  std::vector<std::vector<double>> rates(candidates.size());
  for (const Samplers& samplers : candidates) warm_up(samplers);
  for (int repeat = 0; repeat < repeats; ++repeat) {
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      if (!candidates[i][0]->stand_in()) rates[i].push_back(measure(candidates[i]));
    }
  }
  std::vector<std::optional<double>> medians(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (!rates[i].empty()) medians[i] = median(rates[i]);
  }
  return medians;
}

}  // namespace wavetex
