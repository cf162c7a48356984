#include "assets/picture_material.hpp"

namespace wavetex {

Material material_for_picture(const SourceImage& picture, int image) {
  constexpr float satin = 0.55F;
  constexpr glm::vec4 clay{0.45F, 0.45F, 0.45F, 1};
  Material material{.name = picture.name, .roughness = satin};
  if (picture.description.role == Role::normal) {
    material.base_colour = clay;
    material[Input::normal] = {image};
    return material;
  }
  material[Input::base_colour] = {image};
  const Alpha alpha = picture.description.alpha.value_or(Alpha::none);
  if (alpha != Alpha::none && alpha != Alpha::data) {
    material[Input::opacity] = {.image = image, .channel = 3};
    material.alpha_mode = alpha == Alpha::cutout ? AlphaMode::mask : AlphaMode::blend;
    material.cutoff = picture.description.cutoff;
  }
  return material;
}

}  // namespace wavetex
