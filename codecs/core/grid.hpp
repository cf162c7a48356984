#pragma once

#include <span>
#include <vector>

#include "codecs/core/bulk_memory.hpp"
#include "wavetex/image.hpp"

namespace wavetex {

/// A two-dimensional array in row order.
template <class T>
class Grid {
 public:
  Grid() = default;
  explicit Grid(Extent size, T fill = {}) : size_(size), values_(bulk_vector(size.area(), fill)) {}

  [[nodiscard]] Extent size() const { return size_; }
  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] std::span<T> values() { return values_; }
  [[nodiscard]] std::span<const T> values() const { return values_; }
  [[nodiscard]] T* row(int y) { return values_.data() + std::ptrdiff_t{y} * size_.width; }
  [[nodiscard]] const T* row(int y) const { return values_.data() + std::ptrdiff_t{y} * size_.width; }
  [[nodiscard]] T& at(int x, int y) { return row(y)[x]; }
  [[nodiscard]] const T& at(int x, int y) const { return row(y)[x]; }

 private:
  Extent size_;
  std::vector<T> values_;
};

using Plane = Grid<float>;

}  // namespace wavetex
