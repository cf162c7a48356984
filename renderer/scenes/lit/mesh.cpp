#include "renderer/scenes/lit/mesh.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>
#include <string_view>
#include <utility>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fmt.hpp"
#include "renderer/scenes/lit/units.hpp"

namespace wavetex {
namespace {

enum class Stream { corners, positions, colours, uvs, second_uvs, normals, tangents, order };
constexpr std::array<std::string_view, 8> stream_macros{"CORNERS",    "POSITIONS", "COLOURS",  "UVS",
                                                        "SECOND_UVS", "NORMALS",   "TANGENTS", "ORDER"};

constexpr int unit_of(Stream stream) { return lit::first_mesh_unit + static_cast<int>(stream); }

const std::string& unit_defines() {
  static const std::string text = [] {
    std::string lines;
    for (int i = 0; i < std::ssize(stream_macros); ++i)
      lines += fmt::format("#define {}_UNIT {}\n", stream_macros[i], unit_of(Stream{i}));
    return lines;
  }();
  return text;
}

glm::mat4 fitted_to_unit_sphere(const Model& model) {
  const auto for_each_position = [&](const auto& visit) {
    for (const Part& part : model.parts) {
      for (const glm::ivec3 corner : part.corners) visit(glm::dvec3(model.positions[corner.x]));
    }
  };
  glm::dvec3 low(HUGE_VAL);
  glm::dvec3 high(-HUGE_VAL);
  for_each_position([&](glm::dvec3 position) {
    low = glm::min(low, position);
    high = glm::max(high, position);
  });
  if (low.x > high.x) return glm::mat4(1);
  const glm::dvec3 middle = (low + high) / 2.0;
  double radius = 1e-20;
  for_each_position([&](glm::dvec3 position) { radius = std::max(radius, glm::distance(position, middle)); });
  // A round model would otherwise touch the frame's edges.
  constexpr double margin = 1.08;
  radius = std::clamp(glm::distance(low, high) / 2, radius, margin * radius);
  return glm::mat4(glm::translate(glm::scale(glm::dmat4(1), glm::dvec3(1 / radius)), -middle));
}

}  // namespace

template <class T>
Mesh::Array::Array(GLenum format, const std::vector<T>& values)
    : buffer(values.empty() ? bytes_of(std::array<T, 1>{}) : bytes_of(values)),
      view(format, buffer, values.size()) {}

Mesh::Mesh(std::shared_ptr<const Model> model)
    : model_(std::move(model)),
      to_unit_sphere_(fitted_to_unit_sphere(*model_)),
      positions_(GL_RGB32F, model_->positions),
      colours_(GL_RGBA32F, model_->colours),
      uvs_(GL_RG32F, model_->uvs),
      second_uvs_(GL_RG32F, model_->second_uvs),
      normals_(GL_RGB32F, model_->normals) {
  for (const Part& part : model_->parts) {
    corners_.emplace_back(GL_RGB32I, part.corners);
    tangents_.emplace_back(GL_RGBA32F, part.tangents);
  }
}

VertexStage Mesh::vertex_stage(int part, const Surface& surface, bool with_colours) const {
  VertexStage stage{"scenes/model.vert", unit_defines()};
  if (with_colours && !model_->colours.empty()) stage.defines += "#define VERTEX_COLOURS\n";
  if (surface.takes_second_uvs() && !model_->second_uvs.empty()) stage.defines += "#define SECOND_UVS\n";
  if (surface.takes_tangents() && !model_->parts[part].tangents.empty())
    stage.defines += "#define TANGENTS\n";
  // OBJ has no rule that faces run the way their normals point, and mirrored halves often do not.
  if (model_->format == "obj") stage.defines += "#define ANY_WINDING\n";
  return stage;
}

void Mesh::bind(int part) const {
  corners_[part].view.bind(unit_of(Stream::corners));
  tangents_[part].view.bind(unit_of(Stream::tangents));
  positions_.view.bind(unit_of(Stream::positions));
  colours_.view.bind(unit_of(Stream::colours));
  uvs_.view.bind(unit_of(Stream::uvs));
  second_uvs_.view.bind(unit_of(Stream::second_uvs));
  normals_.view.bind(unit_of(Stream::normals));
}

std::span<const BlendOrder::Run> Mesh::bind_order(const std::vector<int>& parts, glm::vec3 eye) {
  if (!order_ || order_->parts != parts || order_->eye != eye) {
    BlendOrder order = back_to_front(*model_, parts, eye);
    order_ = Order{parts, eye, std::move(order.runs), {GL_R32I, order.triangles}};
  }
  order_->triangles.view.bind(unit_of(Stream::order));
  return order_->runs;
}

}  // namespace wavetex
