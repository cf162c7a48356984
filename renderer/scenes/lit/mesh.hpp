#pragma once

#include <glm/mat4x4.hpp>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "renderer/scenes/lit/blend_order.hpp"
#include "renderer/scenes/lit/shading.hpp"

namespace wavetex {

/// A model on the GPU, for `shaders/scenes/model.vert`.
class Mesh {
 public:
  explicit Mesh(std::shared_ptr<const Model> model);

  [[nodiscard]] const Model& model() const { return *model_; }
  /// It puts the model's middle at the origin, and all of it within 1 of that.
  [[nodiscard]] const glm::mat4& to_unit_sphere() const { return to_unit_sphere_; }

  [[nodiscard]] VertexStage vertex_stage(int part, const Surface& surface, bool with_colours) const;
  void bind(int part) const;
  /// Sorts these parts for an eye in the model's own space, and binds that order.
  [[nodiscard]] std::span<const BlendOrder::Run> bind_order(const std::vector<int>& parts, glm::vec3 eye);

 private:
  struct Array {
    gl::Buffer buffer;
    gl::Texture view;

    template <class T>
    Array(GLenum format, const std::vector<T>& values);
  };
  struct Order {
    std::vector<int> parts;
    glm::vec3 eye;
    std::vector<BlendOrder::Run> runs;
    Array triangles;
  };

  std::shared_ptr<const Model> model_;
  glm::mat4 to_unit_sphere_;
  Array positions_;
  Array colours_;
  Array uvs_;
  Array second_uvs_;
  Array normals_;
  /// For each part.
  std::vector<Array> corners_;
  std::vector<Array> tangents_;
  std::optional<Order> order_;
};

}  // namespace wavetex
