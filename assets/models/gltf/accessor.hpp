#pragma once

#include <cstddef>
#include <cstdint>
#include <glm/mat4x4.hpp>
#include <glm/vec4.hpp>

#include "assets/models/gltf/resources.hpp"

namespace wavetex::gltf {

/// An accessor's elements, read in place, so that a count costs no memory. Once it is made, every element
/// below `size()` lies within its buffer.
class Accessor {
 public:
  /// Throws Error{corrupt} unless its elements have from `fewest` to `most` components.
  Accessor(const Source& source, int index, int fewest, int most);

  [[nodiscard]] std::size_t size() const { return count_; }
  /// Whether it can hold indices.
  [[nodiscard]] bool is_unsigned() const;

  /// Normalised if the accessor says so. Components that it lacks are those of (0, 0, 0, 1).
  [[nodiscard]] glm::vec4 vector(std::size_t i) const;
  /// For one of 16 components.
  [[nodiscard]] glm::mat4 matrix(std::size_t i) const;
  /// For one that `is_unsigned`.
  [[nodiscard]] std::uint32_t index(std::size_t i) const;

 private:
  void read_sparse(const Source& source, const tinygltf::Accessor& accessor);
  [[nodiscard]] std::uint32_t sparse_index(std::size_t i) const;
  /// Null if it is all zeros.
  [[nodiscard]] const std::uint8_t* find(std::size_t i) const;
  [[nodiscard]] float component(const std::uint8_t* bytes, int which) const;

  std::size_t count_ = 0;
  int type_ = 0;
  int components_ = 0;
  bool is_normalised_ = false;
  std::size_t element_bytes_ = 0;
  std::size_t stride_ = 0;
  ByteSpan dense_;
  std::size_t sparse_count_ = 0;
  int sparse_type_ = 0;
  ByteSpan sparse_indices_;
  ByteSpan sparse_values_;
};

/// An integer of a component type, as a fraction of the type's range.
[[nodiscard]] float normalised(float value, int component_type);

}  // namespace wavetex::gltf
