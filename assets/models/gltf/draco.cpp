// KHR_draco_mesh_compression.

#include "assets/models/gltf/compression.hpp"
#include "codecs/core/fail.hpp"

#ifdef WAVETEX_HAS_DRACO

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "codecs/core/bytes.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::gltf {
namespace {

void require(bool is_sound) {
  if (!is_sound) fail(ErrorKind::corrupt, "its Draco data is damaged");
}

std::vector<glm::vec4> values_of(const draco::Mesh& mesh, int id) {
  const draco::PointAttribute* attribute = mesh.GetAttributeByUniqueId(id);
  if (!attribute) fail(ErrorKind::corrupt, "its Draco data has no attribute {}", id);
  const auto components = static_cast<std::int8_t>(std::min<int>(attribute->num_components(), 4));
  require(attribute->is_mapping_identity() || attribute->indices_map_size() >= mesh.num_points());
  // Whether integers are normalised is for the accessor to say.
  draco::GeometryAttribute plain = *attribute;
  plain.set_normalized(false);
  std::vector<glm::vec4> values(mesh.num_points(), glm::vec4(0, 0, 0, 1));
  for (std::uint32_t point = 0; point < values.size(); ++point) {
    const draco::AttributeValueIndex index = attribute->mapped_index(draco::PointIndex(point));
    require(index.value() < attribute->size() && plain.ConvertValue(index, components, &values[point].x));
  }
  return values;
}

}  // namespace

bool has_draco() { return true; }

/// The first fields of the connectivity, in version 2.2 of the Draco Bitstream Specification.
DracoSize draco_size(ByteSpan bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(text_of(bytes).data(), bytes.size());
  draco::DracoHeader header{};
  require(draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok());
  require(header.encoder_type == draco::TRIANGULAR_MESH);
  if (header.version_major != 2 || header.version_minor != 2) {
    fail(ErrorKind::unsupported, "its Draco data is version {}.{}, and glTF has 2.2", header.version_major,
         header.version_minor);
  }
  buffer.set_bitstream_version(DRACO_BITSTREAM_VERSION(2, 2));
  if (draco::GeometryMetadata metadata; (header.flags & METADATA_FLAG_MASK) != 0)
    require(draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata));
  std::uint32_t triangles = 0;
  std::uint32_t vertices = 0;
  if (std::uint8_t traversal = 0; header.encoder_method == draco::MESH_EDGEBREAKER_ENCODING) {
    require(buffer.Decode(&traversal) && draco::DecodeVarint(&vertices, &buffer) &&
            draco::DecodeVarint(&triangles, &buffer));
  } else {
    require(draco::DecodeVarint(&triangles, &buffer) && draco::DecodeVarint(&vertices, &buffer));
  }
  return {triangles, vertices};
}

DracoMesh decode_draco(ByteSpan bytes, const std::vector<int>& attribute_ids) {
  draco::DecoderBuffer buffer;
  buffer.Init(text_of(bytes).data(), bytes.size());
  auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!decoded.ok())
    fail(ErrorKind::corrupt, "its Draco data is damaged: {}", printable(decoded.status().error_msg_string()));
  const std::unique_ptr<draco::Mesh> mesh = std::move(decoded).value();
  DracoMesh result{.vertices = mesh->num_points()};
  result.indices.reserve(std::size_t{3} * mesh->num_faces());
  for (std::uint32_t face = 0; face < mesh->num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh->face(draco::FaceIndex(face)))
      result.indices.push_back(point.value());
  }
  for (const int id : attribute_ids) {
    if (!result.attributes.contains(id)) result.attributes[id] = values_of(*mesh, id);
  }
  return result;
}

}  // namespace wavetex::gltf

#else

namespace wavetex::gltf {

bool has_draco() { return false; }

DracoSize draco_size(ByteSpan) {
  fail(ErrorKind::unsupported,
       "KHR_draco_mesh_compression needs the library Draco, which this wavetex was built without");
}

DracoMesh decode_draco(ByteSpan bytes, const std::vector<int>&) { return {draco_size(bytes).vertices}; }

}  // namespace wavetex::gltf

#endif
