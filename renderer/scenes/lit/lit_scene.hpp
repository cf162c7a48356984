#pragma once

#include <span>
#include <string>

#include "renderer/scenes/lit/shading.hpp"

namespace wavetex {

/// A scene that draws materials.
class LitScene : public Scene {
 public:
  LitScene(gl::Device& device, const Subject& subject, std::span<const Material> materials)
      : Scene(device), shading_(device, subject, materials) {}

  [[nodiscard]] std::string shortfall() const override { return shading_.shortfall(); }

 protected:
  [[nodiscard]] Shading& shading() { return shading_; }

 private:
  void fit_to_driver(const Samplers& sources, Samplers& drawn) override { shading_.fit(sources, drawn); }

  Shading shading_;
};

}  // namespace wavetex
