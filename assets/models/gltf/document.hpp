#pragma once

#include <tiny_gltf.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "assets/models/remarks.hpp"
#include "codecs/core/fail.hpp"
#include "wavetex/texture.hpp"

namespace wavetex::gltf {

struct BufferSource {
  /// Empty for a GLB's own.
  std::string uri;
  std::size_t length = 0;
};

struct ImageSource {
  /// Made unique, printable and free of slashes, as it stands where a file's name would.
  std::string name;
  std::string uri;
  int view = -1;
};

/// A model's JSON, whose indices are not yet checked. tinygltf would load every buffer and decode every image
/// as it parses, with no limit, so it is never shown either: they are listed here, for `Resources`.
struct Document {
  tinygltf::Model gltf;
  std::vector<BufferSource> buffers;
  std::vector<ImageSource> images;
  /// A GLB's binary chunk, within the file.
  ByteSpan binary;
};

/// Throws Error{unsupported} if it requires an extension that we lack.
[[nodiscard]] Document parse_document(ByteSpan file, Remarks& remarks);

/// Throws Error{corrupt} if there is none at `index`. `what` is such as "accessor".
template <class T>
[[nodiscard]] const T& element(const std::vector<T>& all, int index, std::string_view what) {
  if (index < 0 || index >= std::ssize(all))
    fail(ErrorKind::corrupt, "it refers to {} {}, but has only {}", what, index, all.size());
  return all[index];
}

/// An object of an extension, which tinygltf leaves untyped. It may be absent, and then has no members.
class Properties {
 public:
  Properties() = default;
  Properties(const tinygltf::ExtensionMap& extensions, const std::string& name);

  explicit operator bool() const { return object_ != nullptr; }
  [[nodiscard]] Properties object(const std::string& key) const;
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] double number(const std::string& key, double fallback) const;
  [[nodiscard]] int integer(const std::string& key, int fallback = -1) const;
  [[nodiscard]] std::string text(const std::string& key) const;
  /// Empty if it is absent.
  [[nodiscard]] std::vector<double> numbers(const std::string& key) const;

 private:
  [[nodiscard]] const tinygltf::Value* find(const std::string& key) const;

  const tinygltf::Value* object_ = nullptr;
};

/// A glm vector, or `fallback` if there are no numbers. Throws Error{corrupt} if there are too few or many.
template <class Vector>
[[nodiscard]] Vector vector_of(const std::vector<double>& numbers, Vector fallback, std::string_view what) {
  if (numbers.empty()) return fallback;
  if (std::ssize(numbers) != Vector::length())
    fail(ErrorKind::corrupt, "{} has {} numbers, not {}", what, numbers.size(), Vector::length());
  for (int i = 0; i < Vector::length(); ++i)
    fallback[i] = static_cast<typename Vector::value_type>(numbers[i]);
  return fallback;
}

}  // namespace wavetex::gltf
