#include "assets/models/gltf/resources.hpp"

#include <memory>
#include <optional>

#include "assets/models/gltf/compression.hpp"
#include "assets/models/gltf/uri.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::gltf {

namespace fs = std::filesystem;

Resources::Resources(const Document& document, const fs::path& model_path, const Options& options)
    : document_(document), model_path_(model_path), options_(options) {}

void Resources::reserve(std::size_t bytes) {
  // Two vertices with every attribute in floats. A closed mesh has a quarter as many.
  constexpr std::size_t bytes_per_triangle = 128;
  const std::size_t limit = options_.triangle_limit * bytes_per_triangle;
  if (bytes > limit - reserved_) {
    fail(ErrorKind::too_large, "the model is too large: it unpacks to more than {}",
         byte_count_text(static_cast<double>(limit)));
  }
  reserved_ += bytes;
}

fs::path Resources::locate(const std::string& uri) const {
  const std::string_view path = local_path(uri);
  // Some exporters leave a `%` in a name as it is.
  for (const std::string& name : {percent_decoded(path), std::string(path)}) {
    if (name.find('\0') != std::string::npos) continue;
    if (const std::optional<fs::path> found = options_.find(name, model_path_.parent_path())) return *found;
  }
  fail(ErrorKind::io, "the file is missing");
}

ByteSpan Resources::buffer(int index) {
  if (const auto known = buffers_.find(index); known != buffers_.end()) return known->second;
  const BufferSource& source = element(document_.buffers, index, "buffer");
  const bool is_file = !source.uri.empty() && !is_data_uri(source.uri);
  const std::string label =
      is_file ? fmt::format("the buffer '{}'", printable(source.uri)) : fmt::format("buffer {}", index);
  return buffers_[index] = about(label, [&] {
           ByteSpan bytes = document_.binary;
           if (is_file) {
             const fs::path path = locate(source.uri);
             if (!files_.contains(path)) files_[path] = read_file(path);
             bytes = files_[path];
           } else if (!source.uri.empty()) {
             bytes = data_uris_[index] = data_of(source.uri);
           } else if (index != 0 || bytes.empty()) {
             fail(ErrorKind::corrupt, "it has no URI, and is not a GLB file's binary chunk");
           }
           if (text_of(bytes).starts_with("version https://git-lfs"))
             fail(ErrorKind::unsupported, "this is a Git LFS pointer; run `git lfs pull`");
           if (bytes.size() < source.length)
             fail(ErrorKind::truncated, "it has only {} of its {} bytes", bytes.size(), source.length);
           return bytes.first(source.length);
         });
}

ByteSpan Resources::range(int buffer_index, std::size_t offset, std::size_t length) {
  const ByteSpan whole = buffer(buffer_index);
  if (offset > whole.size() || length > whole.size() - offset) {
    fail(ErrorKind::corrupt, "a view of {} bytes from byte {} runs past the end of buffer {}, which has {}",
         length, offset, buffer_index, whole.size());
  }
  return whole.subspan(offset, length);
}

ByteSpan Resources::view(int index) {
  const tinygltf::BufferView& view = element(document_.gltf.bufferViews, index, "buffer view");
  const Properties packed(view.extensions, "EXT_meshopt_compression");
  const bool has_fallback = packed && !element(document_.buffers, view.buffer, "buffer").uri.empty();
  if (!packed || (has_fallback && !has_meshopt()))
    return range(view.buffer, view.byteOffset, view.byteLength);
  if (const auto known = unpacked_views_.find(index); known != unpacked_views_.end()) return known->second;

  // tinygltf holds these as `int`, which the sizes in a file of up to 4 GiB wrap round.
  const auto size = [&](const char* key) -> std::size_t {
    return static_cast<unsigned>(packed.integer(key, 0));
  };
  const MeshoptView compressed{
      .bytes = range(packed.integer("buffer"), size("byteOffset"), size("byteLength")),
      .count = size("count"),
      .stride = size("byteStride"),
      .mode = packed.text("mode"),
      .filter = packed.text("filter")};
  reserve(compressed.count * compressed.stride);
  return unpacked_views_[index] =
             about(fmt::format("buffer view {}", index), [&] { return decode_meshopt(compressed); });
}

std::string Resources::image_label(int index) const {
  const ImageSource& source = element(document_.images, index, "image");
  if (!source.uri.empty() && !is_data_uri(source.uri)) return printable(percent_decoded(source.uri));
  return source.name;
}

MapFile Resources::image(int index) {
  const ImageSource& source = element(document_.images, index, "image");
  const std::string label = image_label(index);
  return about(fmt::format("the texture '{}'", label), [&]() -> MapFile {
    const std::string inner_name = fmt::format("{}#{}", to_utf8(model_path_), label);
    if (is_data_uri(source.uri))
      return {.name = inner_name, .embedded = std::make_shared<Bytes>(data_of(source.uri))};
    if (!source.uri.empty()) {
      const fs::path path = locate(source.uri);
      return {.name = to_utf8(path), .path = path};
    }
    if (source.view < 0) fail(ErrorKind::corrupt, "it has neither a URI nor a buffer view");
    const ByteSpan bytes = view(source.view);
    reserve(bytes.size());
    return {.name = inner_name, .embedded = std::make_shared<Bytes>(bytes.begin(), bytes.end())};
  });
}

std::vector<fs::path> Resources::buffer_files() const {
  std::vector<fs::path> paths;
  paths.reserve(files_.size());
  for (const auto& file : files_) paths.push_back(file.first);
  return paths;
}

}  // namespace wavetex::gltf
