#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "assets/models/gltf/document.hpp"
#include "assets/models/gltf/gltf.hpp"

namespace wavetex::gltf {

/// A model's buffers and images. Each is read when it is first asked for.
class Resources {
 public:
  Resources(const Document& document, const std::filesystem::path& model_path, const Options& options);

  /// A buffer view's bytes, which last as long as this does. They are decompressed if meshopt packed them.
  [[nodiscard]] ByteSpan view(int index);

  /// An image's name and its file or bytes. Throws an Error that names it if it cannot be had.
  [[nodiscard]] MapFile image(int index);
  /// For people: its path as the model gives it, or else its name or number.
  [[nodiscard]] std::string image_label(int index) const;

  [[nodiscard]] std::vector<std::filesystem::path> buffer_files() const;

  /// Call before taking memory for what is unpacked or copied, which a small file can ask for without end.
  /// Throws Error{too_large} once the total is past what the largest model needs.
  void reserve(std::size_t bytes);

 private:
  [[nodiscard]] ByteSpan buffer(int index);
  [[nodiscard]] ByteSpan range(int buffer_index, std::size_t offset, std::size_t length);
  [[nodiscard]] std::filesystem::path locate(const std::string& uri) const;

  const Document& document_;
  const std::filesystem::path& model_path_;
  const Options& options_;
  std::map<std::filesystem::path, Bytes> files_;
  std::map<int, Bytes> data_uris_;
  std::map<int, ByteSpan> buffers_;
  std::map<int, Bytes> unpacked_views_;
  std::size_t reserved_ = 0;
};

/// What an accessor or a primitive is read from.
struct Source {
  const Document& document;
  Resources& resources;
  Remarks& remarks;
};

}  // namespace wavetex::gltf
