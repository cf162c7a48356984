#include "renderer/scenes/model.hpp"

#include <glm/ext/matrix_transform.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/generated/knot.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {
namespace {

/// The units after the four samplers'.
constexpr int first_vertex_unit = 4 * Sampler::units;

struct Array {
  gl::Buffer buffer;
  gl::Texture view;

  template <class T>
  Array(GLenum format, const std::vector<T>& values)
      : buffer(values.empty() ? bytes_of(std::array<T, 1>{}) : bytes_of(values)),
        view(format, buffer, values.size()) {}
};

Material material_for_picture() {
  Material material;
  material[Input::base_colour] = {0};
  return material;
}

class ModelScene : public Scene {
 public:
  ModelScene(gl::Device& device, std::shared_ptr<const Model> model, std::vector<Material> materials)
      : Scene(device),
        model_(std::move(model)),
        materials_(std::move(materials)),
        positions_(GL_RGB32F, model_->positions),
        uvs_(GL_RG32F, model_->uvs),
        normals_(GL_RGB32F, model_->normals) {
    glm::vec3 low(HUGE_VALF);
    glm::vec3 high(-HUGE_VALF);
    for (const Part& part : model_->parts) {
      corners_.emplace_back(GL_RGB32I, part.corners);
      for (const glm::ivec3 corner : part.corners) {
        low = glm::min(low, model_->positions[corner.x]);
        high = glm::max(high, model_->positions[corner.x]);
      }
    }
    to_unit_sphere_ =
        glm::translate(glm::scale(glm::mat4(1), glm::vec3(2 / std::max(glm::distance(low, high), 1e-20F))),
                       -(low + high) / 2.0F);
  }

 private:
  void shade(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
             int passes) override {
    constexpr float distance = 3.2F;
    const double narrowness = std::max(1.0, 1.0 * target.size().height / target.size().width);
    const glm::mat4 projection =
        perspective(static_cast<float>(2 * std::atan(0.33 * narrowness / camera.zoom)), target.size(),
                    distance - 1.1F, distance + 1.1F);
    const glm::mat4 model_view = glm::translate(glm::mat4(1), {0, 0, -distance}) *
                                 turned(camera.turn + glm::vec2(0.25 * camera.time - 0.5, 0.4)) *
                                 to_unit_sphere_;
    target.begin({38, 42, 52, 255});
    positions_.view.bind(first_vertex_unit + 1);
    uvs_.view.bind(first_vertex_unit + 2);
    normals_.view.bind(first_vertex_unit + 3);
    glEnable(GL_DEPTH_TEST);
    for (std::size_t i = 0; i < corners_.size(); ++i) {
      const Material& material = materials_[model_->parts[i].material];
      const auto program = bind_maps(material, samplers);
      program->set("model_view", model_view);
      program->set("projection", projection);
      const glm::mat3x2 transform = material[Input::base_colour].transform;
      program->set("uv_transform", glm::vec4(transform[0].x, transform[1].y, transform[2]));
      program->set("base_colour", glm::vec3(material.base_colour));
      program->set("shine", material.specular);
      program->set("shininess", 40.0F);
      program->set("alpha_channel", material[Input::opacity].channel);
      program->set("cutoff", material.cutoff);
      corners_[i].view.bind(first_vertex_unit);
      device().draw(*program, static_cast<int>(model_->parts[i].corners.size()), passes);
    }
    glDisable(GL_DEPTH_TEST);
  }

  /// Gives the program that samples them, which materials with the same kinds of map share.
  [[nodiscard]] std::shared_ptr<const gl::Program> bind_maps(const Material& material,
                                                             const Samplers& samplers) const {
    gl::ProgramKey key{"scenes/model.frag"};
    constexpr std::array inputs{Input::base_colour, Input::normal, Input::specular, Input::opacity};
    std::array<const Sampler*, inputs.size()> maps{};
    std::shared_ptr<const Sampler> user;
    for (int map = 0; map < 4; ++map) {
      const int index = material[inputs[map]].image;
      if (index < 0 || (inputs[map] == Input::opacity && index == material[Input::base_colour].image))
        continue;
      user = samplers[index];
      maps[map] = user.get();
      key.parts[map] = user->source_hash(Constants::uniform_block);
      user->bind(map);
    }
    const auto source = [&] {
      constexpr std::array<std::string_view, 4> names{"DIFFUSE", "NORMAL", "SPECULAR", "ALPHA"};
      std::string text;
      for (int map = 0; map < 4; ++map) {
        if (maps[map])
          text += fmt::format("#define HAS_{}\n{}", names[map],
                              maps[map]->source(to_lower(names[map]) + "_", Constants::uniform_block, map));
      }
      return gl::ProgramSource{shader_source("scenes/model.vert"), text + shader_source(key.file)};
    };
    return device().program(key, source, user);
  }

  std::shared_ptr<const Model> model_;
  std::vector<Material> materials_;
  Array positions_;
  Array uvs_;
  Array normals_;
  std::vector<Array> corners_;
  glm::mat4 to_unit_sphere_{1};
};

}  // namespace

std::unique_ptr<Scene> make_model_scene(gl::Device& device, const Subject& subject) {
  if (subject.model) return std::make_unique<ModelScene>(device, subject.model, subject.materials);
  return std::make_unique<ModelScene>(device, std::make_shared<Model>(assets::knot_mesh()),
                                      std::vector(3, material_for_picture()));
}

}  // namespace wavetex
