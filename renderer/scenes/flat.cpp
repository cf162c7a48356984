#include "renderer/scenes/flat.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace wavetex {
namespace {

glm::dvec2 to_vector(Extent size) { return {size.width, size.height}; }

class FlatScene : public Scene {
 public:
  FlatScene(gl::Device& device, std::vector<Extent> sizes) : Scene(device), sizes_(std::move(sizes)) {}

 private:
  void shade(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
             int passes) override {
    const auto& sampler = samplers[shown_image(camera, samplers.size())];
    const FlatMapping mapping(camera, sizes_[shown_image(camera, sizes_.size())], target.size());
    const glm::dvec2 frame = to_vector(target.size());
    // The viewport cuts the picture out, so that the shader does nothing but sample.
    const auto corner = [&](double uv) {
      return glm::clamp(glm::round(mapping.pixel_at(glm::dvec2(uv))), glm::dvec2(0), frame);
    };
    const glm::dvec2 start = camera.tiled ? glm::dvec2(0) : corner(0);
    const glm::dvec2 extent = (camera.tiled ? frame : corner(1)) - start;
    extent == frame ? target.bind() : target.begin();
    glViewport(static_cast<int>(start.x), static_cast<int>(start.y), static_cast<int>(extent.x),
               static_cast<int>(extent.y));
    sampler->bind();
    device().draw_screen(*albedo_program(device(), "scenes/screen.vert", "scenes/flat.frag", sampler, camera),
                         mapping.uv_at(start), extent * mapping.uv_per_pixel, passes);
  }

  std::vector<Extent> sizes_;
};

}  // namespace

double unit_zoom(Extent texture, Extent frame) {
  const glm::dvec2 texels_per_pixel = to_vector(texture) / to_vector(frame);
  return std::max(texels_per_pixel.x, texels_per_pixel.y);
}

FlatMapping::FlatMapping(const Camera& camera, Extent texture, Extent frame)
    : origin(camera.centre), uv_per_pixel(unit_zoom(texture, frame) / camera.zoom / to_vector(texture)) {
  origin -= 0.5 * to_vector(frame) * uv_per_pixel;
}

std::unique_ptr<Scene> make_flat_scene(gl::Device& device, Extent texture) {
  return std::make_unique<FlatScene>(device, std::vector{texture});
}

std::unique_ptr<Scene> make_flat_scene(gl::Device& device, const Subject& subject) {
  return std::make_unique<FlatScene>(device, image_sizes(subject));
}

}  // namespace wavetex
