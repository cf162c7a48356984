#include "renderer/scenes/lit/environment.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "assets/generated/studio.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/hdr.hpp"
#include "renderer/scenes/lit/units.hpp"

namespace wavetex {
namespace {

constexpr int prefiltered_unit = lit::first_environment_unit;
constexpr int reflectance_unit = lit::first_environment_unit + 1;
/// The studio has no sharp edges.
constexpr int studio_side = 128;
constexpr int panorama_side = 256;
/// Of the roughest level. A smaller one would show its texels in the diffuse light.
constexpr int last_side = 8;
constexpr int most_samples_at_once = 1 << 22;

/// One NaN or infinity would spread over the whole filter. NaN and negative light become 0.
Half finite_light(Half value) {
  constexpr std::uint16_t infinity = 0x7C00;
  return value.bits > infinity ? Half{} : Half{std::min<std::uint16_t>(value.bits, infinity - 1)};
}

gl::Texture panorama_texture(const HdrImage& image) {
  const auto [width, height] = image.size;
  gl::Texture texture(GL_RGBA16F, image.size, full_level_count(image.size));
  std::vector<HdrTexel> row(width);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x)
      std::ranges::transform(image.texels[std::size_t{1} * y * width + x], row[x].begin(), finite_light);
    glTextureSubImage2D(texture.id(), 0, 0, y, width, 1, GL_RGBA, GL_HALF_FLOAT, row.data());
  }
  glTextureParameteri(texture.id(), GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glGenerateTextureMipmap(texture.id());
  gl::check_errors("sending a panorama");
  return texture;
}

gl::Texture prefilter(gl::Device& device, const gl::Texture& panorama, int side) {
  const int levels = full_level_count({side / last_side, 1});
  gl::Texture cube(GL_RGBA16F, {side, side}, levels, GL_TEXTURE_CUBE_MAP);
  const auto program = device.compute_program("scenes/lit/prefilter.comp");
  panorama.bind(0);
  for (int level = 0; level < levels; ++level) {
    // Each level has a quarter of the texels, and so can afford four times the samples.
    const int samples = std::min(4 << (2 * level), 2048);
    program->set("side", side >> level);
    program->set("level_share", static_cast<float>(level) / static_cast<float>(levels - 1));
    program->set("samples", samples);
    glBindImageTexture(0, cube.id(), level, GL_TRUE, 0, GL_WRITE_ONLY, GL_RGBA16F);
    program->dispatch({side >> level, side >> level}, most_samples_at_once / samples, cube_faces);
  }
  return cube;
}

std::shared_ptr<gl::Texture> reflectance_table(gl::Device& device) {
  auto table = std::make_shared<gl::Texture>(GL_RG16F, Extent{32, 32});
  table->set_wrap(GL_CLAMP_TO_EDGE);
  glBindImageTexture(0, table->id(), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RG16F);
  device.compute_program("scenes/lit/reflectance.comp")->dispatch(table->size(), most_samples_at_once);
  return table;
}

struct LastPanorama {
  std::weak_ptr<const HdrImage> image;
  std::shared_ptr<const Environment> environment;
};

}  // namespace

std::shared_ptr<const Environment> Environment::of(gl::Device& device,
                                                   const std::shared_ptr<const HdrImage>& panorama) {
  if (!panorama) {
    return device.kept<Environment>(
        "studio", [&] { return std::make_shared<Environment>(device, assets::studio(), studio_side); });
  }
  const auto last = device.kept<LastPanorama>("panorama", [] { return std::make_shared<LastPanorama>(); });
  if (last->image.lock() != panorama)
    *last = {panorama, std::make_shared<Environment>(device, *panorama, panorama_side)};
  return last->environment;
}

Environment::Environment(gl::Device& device, const HdrImage& panorama, int side)
    : panorama_(panorama_texture(panorama)),
      prefiltered_(prefilter(device, panorama_, side)),
      reflectance_(device.kept<gl::Texture>("reflectance", [&] { return reflectance_table(device); })) {
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
  gl::check_errors("filtering a panorama");
}

std::string Environment::defines() {
  return fmt::format("#define PREFILTERED_UNIT {}\n#define REFLECTANCE_UNIT {}\n", prefiltered_unit,
                     reflectance_unit);
}

void Environment::bind(const gl::Program& program, const glm::mat4& to_environment) const {
  prefiltered_.bind(prefiltered_unit);
  reflectance_->bind(reflectance_unit);
  program.set("last_prefiltered_level", static_cast<float>(prefiltered_.levels() - 1));
  program.set("to_environment", to_environment);
}

void Environment::draw_background(gl::Device& device, const Camera& camera, const glm::mat4& to_environment,
                                  glm::vec2 half_view, Extent frame, int passes) const {
  const auto program = device.screen_program_in("scenes/lit/background.frag");
  const float radians_per_pixel = 2 * half_view.y / static_cast<float>(frame.height);
  const float texels_per_radian = static_cast<float>(panorama_.size().height) / std::numbers::pi_v<float>;
  program->set("level", std::log2(radians_per_pixel * texels_per_radian));
  program->set("to_environment", to_environment);
  set_tone_map(*program, camera);
  panorama_.bind(0);
  device.draw_screen(*program, half_view * glm::vec2(-1, 1), half_view * glm::vec2(2, -2), passes);
}

}  // namespace wavetex
