#include "assets/models/gltf/primitive.hpp"

#include <algorithm>
#include <utility>

#include "assets/models/gltf/accessor.hpp"

namespace wavetex::gltf {
namespace {

/// Absent if the primitive is plain, or has a plain copy for readers that lack Draco.
Properties draco_of(const Source& source, const tinygltf::Primitive& primitive) {
  const Properties draco(primitive.extensions, "KHR_draco_mesh_compression");
  if (!draco || has_draco()) return draco;
  const int positions = primitive.attributes.at("POSITION");
  return element(source.document.gltf.accessors, positions, "accessor").bufferView < 0 ? draco : Properties();
}

std::size_t triangles_in(std::size_t indices, int mode) {
  return mode == TINYGLTF_MODE_TRIANGLES ? indices / 3 : std::max<std::size_t>(indices, 2) - 2;
}

/// Section 3.7.2.1 of the specification.
std::vector<std::uint32_t> as_list(std::vector<std::uint32_t> indices, int mode) {
  const std::size_t count = triangles_in(indices.size(), mode);
  if (mode == TINYGLTF_MODE_TRIANGLES) {
    indices.resize(3 * count);
    return indices;
  }
  std::vector<std::uint32_t> list;
  list.reserve(3 * count);
  for (std::size_t i = 0; i < count; ++i) {
    if (mode == TINYGLTF_MODE_TRIANGLE_STRIP) {
      list.insert(list.end(), {indices[i], indices[i + 1 + i % 2], indices[i + 2 - i % 2]});
    } else {
      list.insert(list.end(), {indices[i + 1], indices[i + 2], indices[0]});
    }
  }
  return list;
}

}  // namespace

std::size_t count_triangles(const Source& source, const tinygltf::Primitive& primitive) {
  if (primitive.mode < TINYGLTF_MODE_POINTS || primitive.mode > TINYGLTF_MODE_TRIANGLE_FAN)
    fail(ErrorKind::corrupt, "a primitive has the unknown mode {}", primitive.mode);
  if (primitive.mode < TINYGLTF_MODE_TRIANGLES) {
    source.remarks.ignore(primitive.mode == TINYGLTF_MODE_POINTS ? "points" : "lines");
    return 0;
  }
  const auto positions = primitive.attributes.find("POSITION");
  if (positions == primitive.attributes.end()) {
    source.remarks.ignore("primitives with no positions");
    return 0;
  }
  if (const Properties draco = draco_of(source, primitive))
    return draco_size(source.resources.view(draco.integer("bufferView"))).triangles;
  const int counted = primitive.indices < 0 ? positions->second : primitive.indices;
  const std::size_t indices = element(source.document.gltf.accessors, counted, "accessor").count;
  if (primitive.mode == TINYGLTF_MODE_TRIANGLES && indices % 3 != 0)
    source.remarks.ignore("vertices left over from whole triangles");
  return triangles_in(indices, primitive.mode);
}

Triangles::Triangles(const Source& source, const tinygltf::Primitive& primitive)
    : source_(source), primitive_(primitive) {
  if (draco_of(source, primitive)) {
    read_draco();
  } else {
    read_plain();
  }
  for (const std::uint32_t index : indices_) {
    if (index >= stored_vertices_)
      fail(ErrorKind::corrupt, "a triangle has a bad index: vertex {} of {}", index, stored_vertices_);
  }
  keep_used_vertices();
}

void Triangles::read_plain() {
  stored_vertices_ = Accessor(source_, primitive_.attributes.at("POSITION"), 3, 3).size();
  std::vector<std::uint32_t> indices;
  if (primitive_.indices < 0) {
    indices.resize(stored_vertices_);
    for (std::uint32_t i = 0; i < indices.size(); ++i) indices[i] = i;
  } else {
    const Accessor accessor(source_, primitive_.indices, 1, 1);
    if (!accessor.is_unsigned())
      fail(ErrorKind::corrupt, "accessor {}: indices must be unsigned integers", primitive_.indices);
    indices.resize(accessor.size());
    for (std::size_t i = 0; i < indices.size(); ++i) indices[i] = accessor.index(i);
  }
  indices_ = as_list(std::move(indices), primitive_.mode);
}

void Triangles::read_draco() {
  const Properties draco = draco_of(source_, primitive_);
  const Properties attributes = draco.object("attributes");
  std::vector<int> ids;
  for (const std::string& name : attributes.keys())
    ids.push_back(draco_ids_[name] = attributes.integer(name));
  const ByteSpan bytes = source_.resources.view(draco.integer("bufferView"));
  source_.resources.reserve(draco_size(bytes).vertices * (ids.size() + 1) * sizeof(glm::vec4));
  draco_ = decode_draco(bytes, ids);
  stored_vertices_ = draco_->vertices;
  indices_ = std::move(draco_->indices);
}

void Triangles::keep_used_vertices() {
  // A table is faster than sorting, but its size is the accessor's, which can be anything.
  constexpr std::size_t sparsest_for_table = 4;
  if (stored_vertices_ / sparsest_for_table > indices_.size()) {
    kept_ = indices_;
    std::ranges::sort(kept_);
    kept_.erase(std::unique(kept_.begin(), kept_.end()), kept_.end());
    for (std::uint32_t& index : indices_)
      index = static_cast<std::uint32_t>(std::ranges::lower_bound(kept_, index) - kept_.begin());
    return;
  }
  std::vector<std::uint32_t> table(stored_vertices_);
  for (const std::uint32_t index : indices_) table[index] = 1;
  for (std::uint32_t stored = 0; stored < table.size(); ++stored) {
    if (table[stored] == 0) continue;
    table[stored] = static_cast<std::uint32_t>(kept_.size());
    kept_.push_back(stored);
  }
  for (std::uint32_t& index : indices_) index = table[index];
}

std::vector<glm::vec4> Triangles::gather(int accessor_index, int fewest, int most) const {
  const Accessor accessor(source_, accessor_index, fewest, most);
  if (accessor.size() < stored_vertices_) {
    fail(ErrorKind::corrupt, "accessor {}: it has {} elements for {} vertices", accessor_index,
         accessor.size(), stored_vertices_);
  }
  std::vector<glm::vec4> values(kept_.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = accessor.vector(kept_[i]);
  return values;
}

std::vector<glm::vec4> Triangles::attribute(const std::string& name, int fewest, int most) const {
  const auto found = primitive_.attributes.find(name);
  if (found == primitive_.attributes.end()) return {};
  const auto id = draco_ids_.find(name);
  if (!draco_ || id == draco_ids_.end()) return gather(found->second, fewest, most);

  const tinygltf::Accessor& accessor = element(source_.document.gltf.accessors, found->second, "accessor");
  const int scaled = accessor.normalized ? std::min(tinygltf::GetNumComponentsInType(accessor.type), 4) : 0;
  const std::vector<glm::vec4>& stored = draco_->attributes.at(id->second);
  std::vector<glm::vec4> values(kept_.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = stored[kept_[i]];
    for (int k = 0; k < scaled; ++k) values[i][k] = normalised(values[i][k], accessor.componentType);
  }
  return values;
}

std::vector<glm::vec4> Triangles::displacements(std::size_t target, const std::string& name) const {
  const auto found = primitive_.targets[target].find(name);
  return found == primitive_.targets[target].end() ? std::vector<glm::vec4>() : gather(found->second, 2, 4);
}

}  // namespace wavetex::gltf
