// Section 3.6.2 of the specification.

#include "assets/models/gltf/accessor.hpp"

#include <algorithm>

#include "codecs/core/bytes.hpp"

namespace wavetex::gltf {
namespace {

std::size_t bytes_per_component(int type) {
  switch (type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE: return 1;
    case TINYGLTF_COMPONENT_TYPE_SHORT:
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT: return 2;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
    case TINYGLTF_COMPONENT_TYPE_FLOAT: return 4;
    default: fail(ErrorKind::corrupt, "the component type {} is not one of glTF's", type);
  }
}

bool is_unsigned_type(int type) {
  return type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE || type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT ||
         type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
}

std::uint32_t load_unsigned(const std::uint8_t* bytes, std::size_t i, int type) {
  if (type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE) return bytes[i];
  if (type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT) return load<std::uint16_t>(bytes + 2 * i);
  return load<std::uint32_t>(bytes + 4 * i);
}

/// `view` from `offset`, if it holds `count` elements. No product is formed, as it could overflow.
ByteSpan elements_in(ByteSpan view, std::size_t offset, std::size_t count, std::size_t size,
                     std::size_t stride) {
  if (count == 0) return {};
  if (offset > view.size() || size > view.size() - offset ||
      count - 1 > (view.size() - offset - size) / stride) {
    fail(ErrorKind::corrupt,
         "its {} elements from byte {} run past the end of their buffer view, which has {} bytes", count,
         offset, view.size());
  }
  return view.subspan(offset);
}

}  // namespace

float normalised(float value, int component_type) {
  switch (component_type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE: return std::max(value / INT8_MAX, -1.0F);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE: return value / UINT8_MAX;
    case TINYGLTF_COMPONENT_TYPE_SHORT: return std::max(value / INT16_MAX, -1.0F);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT: return value / UINT16_MAX;
    default: return value;
  }
}

Accessor::Accessor(const Source& source, int index, int fewest, int most) {
  const tinygltf::Accessor& accessor = element(source.document.gltf.accessors, index, "accessor");
  about(fmt::format("accessor {}", index), [&] {
    count_ = accessor.count;
    type_ = accessor.componentType;
    components_ = tinygltf::GetNumComponentsInType(accessor.type);
    is_normalised_ = accessor.normalized;
    if (components_ < fewest || components_ > most || accessor.type == TINYGLTF_TYPE_MAT2)
      fail(ErrorKind::corrupt, "its type does not suit its use, which takes {} components", fewest);
    stride_ = element_bytes_ = bytes_per_component(type_) * components_;
    if (accessor.bufferView >= 0) {
      const ByteSpan view = source.resources.view(accessor.bufferView);
      if (const std::size_t stride = source.document.gltf.bufferViews[accessor.bufferView].byteStride;
          stride != 0)
        stride_ = stride;
      if (stride_ < element_bytes_)
        fail(ErrorKind::corrupt, "its elements of {} bytes overlap at a stride of {}", element_bytes_,
             stride_);
      dense_ = elements_in(view, accessor.byteOffset, count_, element_bytes_, stride_);
    }
    if (accessor.sparse.isSparse) read_sparse(source, accessor);
  });
}

void Accessor::read_sparse(const Source& source, const tinygltf::Accessor& accessor) {
  const auto& sparse = accessor.sparse;
  sparse_count_ = static_cast<std::size_t>(sparse.count);
  sparse_type_ = sparse.indices.componentType;
  if (!is_unsigned_type(sparse_type_))
    fail(ErrorKind::corrupt, "its sparse indices are not unsigned integers");
  const auto packed = [&](const auto& place, std::size_t size) {
    return elements_in(source.resources.view(place.bufferView), static_cast<std::size_t>(place.byteOffset),
                       sparse_count_, size, size);
  };
  sparse_indices_ = packed(sparse.indices, bytes_per_component(sparse_type_));
  sparse_values_ = packed(sparse.values, element_bytes_);
  for (std::size_t i = 0; i < sparse_count_; ++i) {
    if (sparse_index(i) >= count_)
      fail(ErrorKind::corrupt, "it has the bad sparse index {} of {}", sparse_index(i), count_);
    if (i > 0 && sparse_index(i) <= sparse_index(i - 1))
      fail(ErrorKind::corrupt, "its sparse indices do not increase");
  }
}

bool Accessor::is_unsigned() const { return is_unsigned_type(type_); }

std::uint32_t Accessor::sparse_index(std::size_t i) const {
  return load_unsigned(sparse_indices_.data(), i, sparse_type_);
}

const std::uint8_t* Accessor::find(std::size_t i) const {
  for (std::size_t low = 0, high = sparse_count_; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (sparse_index(middle) == i) return &sparse_values_[middle * element_bytes_];
    if (sparse_index(middle) < i) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return dense_.empty() ? nullptr : &dense_[i * stride_];
}

float Accessor::component(const std::uint8_t* bytes, int which) const {
  if (!bytes) return 0;
  const auto i = static_cast<std::size_t>(which);
  if (type_ == TINYGLTF_COMPONENT_TYPE_FLOAT) return load<float>(bytes + 4 * i);
  const float value = type_ == TINYGLTF_COMPONENT_TYPE_BYTE ? static_cast<float>(load<std::int8_t>(bytes + i))
                      : type_ == TINYGLTF_COMPONENT_TYPE_SHORT
                          ? static_cast<float>(load<std::int16_t>(bytes + 2 * i))
                          : static_cast<float>(load_unsigned(bytes, i, type_));
  return is_normalised_ ? normalised(value, type_) : value;
}

glm::vec4 Accessor::vector(std::size_t i) const {
  const std::uint8_t* bytes = find(i);
  glm::vec4 vector(0, 0, 0, 1);
  for (int k = 0; k < std::min(components_, 4); ++k) vector[k] = component(bytes, k);
  return vector;
}

glm::mat4 Accessor::matrix(std::size_t i) const {
  const std::uint8_t* bytes = find(i);
  glm::mat4 matrix(1);
  for (int k = 0; k < components_; ++k) matrix[k / 4][k % 4] = component(bytes, k);
  return matrix;
}

std::uint32_t Accessor::index(std::size_t i) const {
  const std::uint8_t* bytes = find(i);
  return bytes ? load_unsigned(bytes, 0, type_) : 0;
}

}  // namespace wavetex::gltf
