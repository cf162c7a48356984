#include "assets/models/gltf/nodes.hpp"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <optional>
#include <string>

#include "assets/models/gltf/accessor.hpp"

namespace wavetex::gltf {
namespace {

/// Scales, then rotates by the quaternion (x, y, z, w), then translates.
glm::dmat4 compose(glm::dvec3 translation, glm::dvec4 rotation, glm::dvec3 scale) {
  glm::dmat4 matrix =
      glm::mat4_cast(glm::normalize(glm::dquat(rotation.w, rotation.x, rotation.y, rotation.z)));
  for (int axis = 0; axis < 3; ++axis) matrix[axis] *= scale[axis];
  matrix[3] = glm::dvec4(translation, 1);
  return matrix;
}

glm::dmat4 to_parent(const tinygltf::Node& node) {
  if (node.matrix.size() == 16) return glm::make_mat4(node.matrix.data());
  if (!node.matrix.empty())
    fail(ErrorKind::corrupt, "a node's matrix has {} numbers, not 16", node.matrix.size());
  return compose(vector_of(node.translation, glm::dvec3(0), "a node's translation"),
                 vector_of(node.rotation, glm::dvec4(0, 0, 0, 1), "a node's rotation"),
                 vector_of(node.scale, glm::dvec3(1), "a node's scale"));
}

Properties instance_attributes(const tinygltf::Node& node) {
  return Properties(node.extensions, "EXT_mesh_gpu_instancing").object("attributes");
}

}  // namespace

NodeTree::NodeTree(const Source& source) : source_(source), nodes_(source.document.gltf.nodes) {
  std::vector<int> parents(nodes_.size(), -1);
  for (int node = 0; node < std::ssize(nodes_); ++node) {
    for (const int child : nodes_[node].children) {
      (void)element(nodes_, child, "node");
      if (parents[child] >= 0)
        fail(ErrorKind::corrupt, "node {} has two parents, or is in a cycle; nodes must make trees", child);
      parents[child] = node;
    }
  }
  for (int node = 0; node < std::ssize(nodes_); ++node) {
    if (parents[node] < 0) roots_.push_back(node);
  }
  // With one parent each, a node that no root reaches is in a cycle or hangs from one.
  const std::vector<int> reached = descend(roots_);
  if (reached.size() < nodes_.size())
    fail(ErrorKind::corrupt, "its nodes make a cycle: one is its own ancestor");
  to_scene_.resize(nodes_.size());
  for (const int node : reached)
    to_scene_[node] =
        (parents[node] < 0 ? glm::dmat4(1) : to_scene_[parents[node]]) * to_parent(nodes_[node]);
}

std::vector<int> NodeTree::descend(const std::vector<int>& roots) const {
  std::vector<int> order;
  std::vector<bool> seen(nodes_.size());
  for (std::vector<int> waiting(roots.rbegin(), roots.rend()); !waiting.empty();) {
    const int node = waiting.back();
    waiting.pop_back();
    const std::vector<int>& children = element(nodes_, node, "node").children;
    if (seen[node]) continue;
    seen[node] = true;
    order.push_back(node);
    waiting.insert(waiting.end(), children.rbegin(), children.rend());
  }
  return order;
}

std::vector<int> NodeTree::shown() const {
  const tinygltf::Model& gltf = source_.document.gltf;
  if (gltf.scenes.empty()) return descend(roots_);
  const int scene = std::max(gltf.defaultScene, 0);
  if (gltf.scenes.size() > 1) source_.remarks.ignore(fmt::format("every scene but scene {}", scene));
  return descend(element(gltf.scenes, scene, "scene").nodes);
}

std::size_t NodeTree::count_instances(int node) const {
  const Properties attributes = instance_attributes(nodes_[node]);
  std::optional<std::size_t> count;
  for (const std::string& name : attributes.keys()) {
    const std::size_t own =
        element(source_.document.gltf.accessors, attributes.integer(name), "accessor").count;
    if (count.value_or(own) != own)
      fail(ErrorKind::corrupt, "the instances of node {} differ in number", node);
    if (name != "TRANSLATION" && name != "ROTATION" && name != "SCALE") source_.remarks.ignore(name);
    count = own;
  }
  return count.value_or(1);
}

std::vector<glm::dmat4> NodeTree::instances(int node) const {
  const Properties attributes = instance_attributes(nodes_[node]);
  if (!attributes) return {to_scene_[node]};
  const auto open = [&](const char* name, int components) {
    const int index = attributes.integer(name);
    return index < 0 ? std::nullopt : std::optional(Accessor(source_, index, components, components));
  };
  const std::optional<Accessor> translations = open("TRANSLATION", 3);
  const std::optional<Accessor> rotations = open("ROTATION", 4);
  const std::optional<Accessor> scales = open("SCALE", 3);
  const std::size_t count = count_instances(node);
  source_.resources.reserve(count * sizeof(glm::dmat4));
  std::vector<glm::dmat4> matrices(count);
  for (std::size_t i = 0; i < count; ++i) {
    matrices[i] = to_scene_[node] * compose(translations ? translations->vector(i) : glm::vec4(0),
                                            rotations ? rotations->vector(i) : glm::vec4(0, 0, 0, 1),
                                            scales ? scales->vector(i) : glm::vec4(1));
  }
  return matrices;
}

std::vector<glm::dmat4> NodeTree::joints(int skin) const {
  const tinygltf::Skin& source = element(source_.document.gltf.skins, skin, "skin");
  std::vector<glm::dmat4> matrices;
  matrices.reserve(source.joints.size());
  for (const int joint : source.joints) matrices.push_back(element(to_scene_, joint, "node"));
  if (source.inverseBindMatrices < 0) return matrices;
  const Accessor inverse_binds(source_, source.inverseBindMatrices, 16, 16);
  if (inverse_binds.size() < matrices.size())
    fail(ErrorKind::corrupt, "skin {} has {} bind matrices for {} joints", skin, inverse_binds.size(),
         matrices.size());
  for (std::size_t i = 0; i < matrices.size(); ++i) matrices[i] *= glm::dmat4(inverse_binds.matrix(i));
  return matrices;
}

}  // namespace wavetex::gltf
