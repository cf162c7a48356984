// EXT_meshopt_compression. meshoptimizer is safe on any bytes, but only asserts the rules for counts and
// strides.

#include "assets/models/gltf/compression.hpp"
#include "codecs/core/fail.hpp"

#ifdef WAVETEX_HAS_MESHOPTIMIZER

#include <meshoptimizer.h>

#include "codecs/core/text.hpp"

namespace wavetex::gltf {
namespace {

void require_stride(bool is_allowed, const MeshoptView& view, const std::string& by) {
  if (!is_allowed) fail(ErrorKind::corrupt, "meshopt's {} cannot have a stride of {}", by, view.stride);
}

using Decoder = int (*)(void*, std::size_t, std::size_t, const unsigned char*, std::size_t);

Decoder decoder_of(const MeshoptView& view) {
  constexpr std::size_t widest_vertex = 256;
  if (view.mode == "ATTRIBUTES") {
    require_stride(view.stride > 0 && view.stride <= widest_vertex && view.stride % 4 == 0, view, view.mode);
    return &meshopt_decodeVertexBuffer;
  }
  if (view.mode != "TRIANGLES" && view.mode != "INDICES")
    fail(ErrorKind::unsupported, "meshopt's mode '{}' is unknown", printable(view.mode));
  require_stride(view.stride == 2 || view.stride == 4, view, view.mode);
  if (view.mode == "INDICES") return &meshopt_decodeIndexSequence;
  if (view.count % 3 != 0) fail(ErrorKind::corrupt, "{} indices do not make triangles", view.count);
  return &meshopt_decodeIndexBuffer;
}

void apply_filter(const MeshoptView& view, Bytes& bytes) {
  if (view.filter.empty() || view.filter == "NONE") return;
  if (view.filter == "OCTAHEDRAL") {
    require_stride(view.stride == 4 || view.stride == 8, view, view.filter);
    meshopt_decodeFilterOct(bytes.data(), view.count, view.stride);
  } else if (view.filter == "QUATERNION") {
    require_stride(view.stride == 8, view, view.filter);
    meshopt_decodeFilterQuat(bytes.data(), view.count, view.stride);
  } else if (view.filter == "EXPONENTIAL") {
    require_stride(view.stride % 4 == 0, view, view.filter);
    meshopt_decodeFilterExp(bytes.data(), view.count, view.stride);
  } else {
    fail(ErrorKind::unsupported, "meshopt's filter '{}' is unknown", printable(view.filter));
  }
}

}  // namespace

bool has_meshopt() { return true; }

Bytes decode_meshopt(const MeshoptView& view) {
  const Decoder decode = decoder_of(view);
  // At best, two bits stand for a block's 256 bytes.
  constexpr std::size_t best_ratio = 1024;
  const std::size_t size = view.count * view.stride;
  if (size == 0 || size / best_ratio > view.bytes.size())
    fail(ErrorKind::corrupt, "{} bytes of meshopt's cannot unpack to {}", view.bytes.size(), size);
  Bytes bytes(size);
  if (decode(bytes.data(), view.count, view.stride, view.bytes.data(), view.bytes.size()) != 0)
    fail(ErrorKind::corrupt, "its meshopt data is damaged, or newer than this meshoptimizer");
  apply_filter(view, bytes);
  return bytes;
}

}  // namespace wavetex::gltf

#else

namespace wavetex::gltf {

bool has_meshopt() { return false; }

Bytes decode_meshopt(const MeshoptView&) {
  fail(ErrorKind::unsupported,
       "EXT_meshopt_compression needs the library meshoptimizer, which this wavetex was built without");
}

}  // namespace wavetex::gltf

#endif
