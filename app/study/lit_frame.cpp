#include "app/study/lit_frame.hpp"

#include "renderer/scenes/scene.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::app {

Image lit_frame(gl::Device& device, const Subject& subject,
                std::span<const std::shared_ptr<const Texture>> textures, Extent size) {
  Samplers samplers;
  for (std::size_t i = 0; i < subject.images.size(); ++i) {
    const SourceImage& map = *subject.images[i];
    const SamplerOptions options{.filtering = Filtering::trilinear};
    samplers.push_back(
        i < textures.size() && textures[i]
            ? upload(device, *textures[i], options)
            : upload(device, encode(map.image, Spec(), map.described({.mips = true})), options));
  }
  const gl::RenderTarget target(size);
  make_scene("model", device, subject)->draw(samplers, {}, target);
  return target.colour().read();
}

}  // namespace wavetex::app
