#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace wavetex {

/// Asks the system to back a fresh allocation with large pages, if it is large. Touching small pages for
/// the first time takes longer than most passes over an image do. Defined in platform.cpp.
void prefer_large_pages(void* start, std::size_t bytes);

/// Makes room for `count` values that are about to be written.
template <class T>
void reserve_bulk(std::vector<T>& values, std::size_t count) {
  values.reserve(count);
  prefer_large_pages(values.data(), count * sizeof(T));
}

template <class T>
[[nodiscard]] std::vector<T> bulk_vector(std::size_t count, T fill = {}) {
  std::vector<T> values;
  reserve_bulk(values, count);
  values.resize(count, fill);
  return values;
}

/// Bytes that start with no value, so that only those which are used cost time.
class BulkScratch {
 public:
  explicit BulkScratch(std::size_t bytes) : memory_(::operator new(bytes)) {
    prefer_large_pages(data(), bytes);
  }
  [[nodiscard]] std::uint8_t* data() const { return static_cast<std::uint8_t*>(memory_.get()); }

 private:
  struct Release {
    void operator()(void* memory) const { ::operator delete(memory); }
  };
  std::unique_ptr<void, Release> memory_;
};

}  // namespace wavetex
