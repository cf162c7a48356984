#include "assets/models/gltf/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "assets/models/gltf/nodes.hpp"
#include "assets/models/gltf/pose.hpp"
#include "assets/models/gltf/primitive.hpp"

namespace wavetex::gltf {
namespace {

/// A mesh, and the nodes that draw it. -1 stands for none, in a file that has meshes alone.
struct DrawnMesh {
  /// Those that have triangles.
  std::vector<const tinygltf::Primitive*> primitives;
  std::size_t triangles = 0;
  std::vector<int> nodes;
};

float finite_or_zero(float value) { return std::isfinite(value) ? value : 0; }

bool is_read(const std::string& attribute) {
  // Further uv sets matter only to a material that reads them.
  return attribute == "POSITION" || attribute == "NORMAL" || attribute == "TANGENT" ||
         attribute == "COLOR_0" || attribute.starts_with("TEXCOORD_") || attribute.starts_with("JOINTS_") ||
         attribute.starts_with("WEIGHTS_");
}

class GeometryReader {
 public:
  GeometryReader(const Source& source, MaterialReader& materials, std::size_t triangle_limit)
      : source_(source),
        gltf_(source.document.gltf),
        tree_(source),
        materials_(materials),
        limit_(triangle_limit) {}

  Model read() && {
    for (const int node : tree_.shown()) {
      if (gltf_.nodes[node].mesh >= 0) count(gltf_.nodes[node].mesh, node);
    }
    for (int mesh = 0; gltf_.nodes.empty() && mesh < std::ssize(gltf_.meshes); ++mesh) count(mesh, -1);
    if (triangles_ == 0) fail(ErrorKind::corrupt, "the model's scene has no triangles");
    if (meshes_.size() < gltf_.meshes.size()) source_.remarks.ignore("meshes outside the scene");
    for (const auto& entry : meshes_)
      about(fmt::format("mesh {}", entry.first), [&] { add_mesh(gltf_.meshes[entry.first], entry.second); });

    if (!model_.colours.empty()) model_.colours.resize(model_.positions.size(), glm::vec4(1));
    if (!model_.second_uvs.empty()) model_.second_uvs.resize(model_.uvs.size());
    for (Part& part : model_.parts) {
      if (!part.tangents.empty()) part.tangents.resize(part.corners.size());
    }
    std::erase_if(model_.parts, [](const Part& part) { return part.corners.empty(); });
    return std::move(model_);
  }

 private:
  /// What the instances of a primitive share.
  struct Shared {
    const Triangles& triangles;
    Part& part;
    std::vector<glm::vec4> colours;
    /// -1 if it has none.
    int first_uv;
  };

  [[noreturn]] void refuse_size() const {
    fail(ErrorKind::too_large,
         "the model is too large: the limit is {} triangles, with every instance counted", limit_);
  }

  void count(int mesh, int node) {
    const auto [entry, is_new] = meshes_.try_emplace(mesh);
    DrawnMesh& drawn = entry->second;
    if (is_new) {
      for (const tinygltf::Primitive& primitive : element(gltf_.meshes, mesh, "mesh").primitives) {
        const std::size_t triangles = count_triangles(source_, primitive);
        if (triangles > limit_ - drawn.triangles) refuse_size();
        drawn.triangles += triangles;
        if (triangles > 0) drawn.primitives.push_back(&primitive);
      }
    }
    const std::size_t instances = node < 0 ? 1 : tree_.count_instances(node);
    if (drawn.triangles == 0 || instances == 0) return;
    if (instances > (limit_ - triangles_) / drawn.triangles) refuse_size();
    triangles_ += instances * drawn.triangles;
    drawn.nodes.push_back(node);
  }

  void add_mesh(const tinygltf::Mesh& mesh, const DrawnMesh& drawn) {
    if (drawn.nodes.empty()) return;
    std::vector<std::vector<glm::dmat4>> instances;
    instances.reserve(drawn.nodes.size());
    for (const int node : drawn.nodes)
      instances.push_back(node < 0 ? std::vector{glm::dmat4(1)} : tree_.instances(node));
    for (const tinygltf::Primitive* primitive : drawn.primitives) {
      for (const auto& attribute : primitive->attributes) {
        if (!is_read(attribute.first)) source_.remarks.ignore(attribute.first);
      }
      const Triangles triangles(source_, *primitive);
      const UsedMaterial material = materials_.use(primitive->material);
      Surface surface{triangles.attribute("POSITION", 3, 3), triangles.attribute("NORMAL", 3, 3)};
      // Without normals, the specification has tangents ignored.
      if (material.has_normal_map && !surface.normals.empty())
        surface.tangents = triangles.attribute("TANGENT", 4, 4);
      const Shared shared{triangles, part_of(material.index), triangles.attribute("COLOR_0", 3, 4),
                          add_uvs(triangles, material)};
      for (std::size_t i = 0; i < drawn.nodes.size(); ++i)
        add_posed(mesh, *primitive, drawn.nodes[i], surface, instances[i], shared);
    }
  }

  Part& part_of(int material) {
    while (std::ssize(model_.parts) <= material)
      model_.parts.push_back({.material = static_cast<int>(model_.parts.size())});
    return model_.parts[material];
  }

  int add_uvs(const Triangles& triangles, const UsedMaterial& material) {
    const auto read = [&](int set) {
      const std::string name = fmt::format("TEXCOORD_{}", set);
      std::vector<glm::vec4> uvs = triangles.attribute(name, 2, 2);
      if (uvs.empty()) source_.remarks.warn(fmt::format("a mesh lacks the {} that its material reads", name));
      return uvs;
    };
    const std::vector<glm::vec4> first =
        material.uv_sets[0] < 0 ? triangles.attribute("TEXCOORD_0", 2, 2) : read(material.uv_sets[0]);
    const std::vector<glm::vec4> second =
        material.uv_sets[1] < 0 ? std::vector<glm::vec4>() : read(material.uv_sets[1]);
    if (first.empty() && second.empty()) return -1;
    const std::size_t start = model_.uvs.size();
    const auto append = [&](std::vector<glm::vec2>& to, const std::vector<glm::vec4>& uvs) {
      to.resize(start);
      for (const glm::vec4 uv : uvs) to.emplace_back(finite_or_zero(uv.x), finite_or_zero(uv.y));
    };
    append(model_.uvs, first);
    model_.uvs.resize(start + std::max(first.size(), second.size()));
    if (!second.empty()) append(model_.second_uvs, second);
    return static_cast<int>(start);
  }

  void add_posed(const tinygltf::Mesh& mesh, const tinygltf::Primitive& primitive, int node_index,
                 Surface surface, std::span<const glm::dmat4> instances, const Shared& shared) {
    const tinygltf::Node* node = node_index < 0 ? nullptr : &gltf_.nodes[node_index];
    const std::span<const double> weights = node && !node->weights.empty() ? node->weights : mesh.weights;
    if (!primitive.targets.empty()) source_.remarks.ignore("morph targets, beyond their default weights");
    morph(surface, shared.triangles, weights.first(std::min(weights.size(), primitive.targets.size())),
          source_.remarks);
    if (node && node->skin >= 0 && primitive.attributes.contains("JOINTS_0")) {
      // The joints alone place a skinned mesh: its own node's transform has no effect.
      if (!skins_.contains(node->skin)) skins_[node->skin] = tree_.joints(node->skin);
      const bool is_mirrored = skin(surface, shared.triangles, skins_[node->skin]);
      return add_instance(surface, Placement(glm::dmat4(1)), is_mirrored, shared);
    }
    for (const glm::dmat4& matrix : instances) {
      const Placement placement(matrix);
      add_instance(surface, placement, placement.is_mirrored(), shared);
    }
  }

  void add_instance(const Surface& surface, const Placement& placement, bool is_mirrored,
                    const Shared& shared) {
    const auto first_position = static_cast<int>(model_.positions.size());
    const int first_normal = surface.normals.empty() ? -1 : static_cast<int>(model_.normals.size());
    if (!shared.colours.empty()) model_.colours.resize(model_.positions.size(), glm::vec4(1));
    for (glm::vec4 colour : shared.colours) {
      for (int k = 0; k < 4; ++k) colour[k] = std::clamp(finite_or_zero(colour[k]), 0.0F, 1.0F);
      model_.colours.push_back(colour);
    }
    for (const glm::vec4 stored : surface.positions) {
      const glm::vec3 position = model_.positions.emplace_back(placement.position(stored));
      if (!std::isfinite(position.x + position.y + position.z))
        fail(ErrorKind::corrupt, "a vertex is not a finite number");
    }
    for (const glm::vec4 normal : surface.normals) model_.normals.push_back(placement.normal(normal));

    Part& part = shared.part;
    if (!surface.tangents.empty()) part.tangents.resize(part.corners.size());
    const std::vector<std::uint32_t>& indices = shared.triangles.indices();
    for (std::size_t first = 0; first < indices.size(); first += 3) {
      for (const std::size_t corner : {first, first + (is_mirrored ? 2 : 1), first + (is_mirrored ? 1 : 2)}) {
        const auto vertex = static_cast<int>(indices[corner]);
        const auto from = [&](int start) { return start < 0 ? -1 : start + vertex; };
        part.corners.emplace_back(from(first_position), from(shared.first_uv), from(first_normal));
        if (!surface.tangents.empty()) part.tangents.push_back(placement.tangent(surface.tangents[vertex]));
      }
    }
  }

  const Source& source_;
  const tinygltf::Model& gltf_;
  NodeTree tree_;
  MaterialReader& materials_;
  std::size_t limit_;
  std::map<int, DrawnMesh> meshes_;
  std::map<int, std::vector<glm::dmat4>> skins_;
  std::size_t triangles_ = 0;
  Model model_;
};

}  // namespace

Model read_geometry(const Source& source, MaterialReader& materials, std::size_t triangle_limit) {
  return GeometryReader(source, materials, triangle_limit).read();
}

}  // namespace wavetex::gltf
