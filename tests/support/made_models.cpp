#include "tests/support/made_models.hpp"

#include <array>
#include <cstdint>
#include <map>
#include <nlohmann/json.hpp>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/image/pictures.hpp"

#if __has_include(<draco/compression/encode.h>)
#include <draco/compression/encode.h>
#endif
#if __has_include(<meshoptimizer.h>)
#include <meshoptimizer.h>
#endif

namespace wavetex::testing {
namespace {

using Json = nlohmann::json;

const std::vector<double> positions{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0};
const std::vector<double> normals{0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1};
const std::vector<double> uvs{0, 1, 1, 1, 1, 0, 0, 0};
constexpr std::array<unsigned, 6> indices{0, 1, 2, 0, 2, 3};

int append(Json& list, Json item) {
  list.push_back(std::move(item));
  return static_cast<int>(list.size()) - 1;
}

}  // namespace

MadeGltf::MadeGltf()
    : root_(std::make_unique<Json>(Json::parse(R"({
    "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3, "material": 0}]}],
    "materials": [{}], "buffers": [{}]})"))) {
  add_accessor(positions, "VEC3");
  add_accessor(normals, "VEC3");
  add_accessor(uvs, "VEC2");
  add_accessor({indices.begin(), indices.end()}, "SCALAR", Component::u16);
}

MadeGltf::MadeGltf(MadeGltf&&) noexcept = default;
MadeGltf::~MadeGltf() = default;

MadeGltf& MadeGltf::set(const std::string& pointer, const std::string& json) {
  (*root_)[Json::json_pointer(pointer)] = Json::parse(json);
  return *this;
}

MadeGltf& MadeGltf::set_attribute(const std::string& name, int accessor) {
  return set(std::string(primitive) + "/attributes/" + name, accessor);
}

int MadeGltf::add_view(ByteSpan bytes) {
  const std::size_t offset = buffer_.size();
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
  buffer_.resize((buffer_.size() + 3) / 4 * 4);
  (*root_)["buffers"][0]["byteLength"] = buffer_.size();
  return append((*root_)["bufferViews"],
                {{"buffer", 0}, {"byteOffset", offset}, {"byteLength", bytes.size()}});
}

int MadeGltf::add_accessor(const std::vector<double>& values, const std::string& type, Component component,
                           bool is_normalised) {
  ByteWriter bytes;
  for (const double value : values) {
    if (component == Component::f32) bytes.write(static_cast<float>(value));
    if (component == Component::u32) bytes.u32(value);
    if (component == Component::i16 || component == Component::u16) bytes.u16(static_cast<int>(value));
    if (component == Component::i8 || component == Component::u8) bytes.u8(static_cast<int>(value));
  }
  const std::map<std::string, std::size_t> widths{
      {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
  const int view = add_view(bytes.view());
  return append((*root_)["accessors"], {{"bufferView", view},
                                        {"componentType", static_cast<int>(component)},
                                        {"normalized", is_normalised},
                                        {"count", values.size() / widths.at(type)},
                                        {"type", type}});
}

int MadeGltf::add_texture(const Image& image) {
  const int view = add_view(write_png(image));
  const int source = append((*root_)["images"], {{"bufferView", view}, {"mimeType", "image/png"}});
  return append((*root_)["textures"], {{"source", source}});
}

bool MadeGltf::compress_with_draco([[maybe_unused]] bool with_edgebreaker) {
#if __has_include(<draco/compression/encode.h>)
  draco::Mesh mesh;
  mesh.set_num_points(4);
  for (const int first : {0, 3}) {
    mesh.AddFace({draco::PointIndex(indices[first]), draco::PointIndex(indices[first + 1]),
                  draco::PointIndex(indices[first + 2])});
  }
  const auto add = [&](draco::GeometryAttribute::Type type, draco::DataType data_type, const auto& values) {
    const std::size_t width = values.size() / 4;
    draco::GeometryAttribute layout;
    layout.Init(type, nullptr, static_cast<std::uint8_t>(width), data_type, false, width * sizeof values[0],
                0);
    draco::PointAttribute& attribute = *mesh.attribute(mesh.AddAttribute(layout, true, 4));
    for (unsigned i = 0; i < 4; ++i)
      attribute.SetAttributeValue(draco::AttributeValueIndex(i), &values[i * width]);
    return attribute.unique_id();
  };
  // The uvs are normalised bytes.
  const Json ids{{"POSITION", add(draco::GeometryAttribute::POSITION, draco::DT_FLOAT32,
                                  std::vector<float>(positions.begin(), positions.end()))},
                 {"NORMAL", add(draco::GeometryAttribute::NORMAL, draco::DT_FLOAT32,
                                std::vector<float>(normals.begin(), normals.end()))},
                 {"TEXCOORD_0", add(draco::GeometryAttribute::TEX_COORD, draco::DT_UINT8,
                                    Bytes{0, 255, 255, 255, 255, 0, 0, 0})}};
  set("/accessors/2/componentType", static_cast<int>(Component::u8)).set("/accessors/2/normalized", "true");
  draco::Encoder encoder;
  encoder.SetEncodingMethod(with_edgebreaker ? draco::MESH_EDGEBREAKER_ENCODING
                                             : draco::MESH_SEQUENTIAL_ENCODING);
  draco::EncoderBuffer packed;
  encoder.EncodeMeshToBuffer(mesh, &packed);
  const Json extension{{"bufferView", add_view(bytes_of(packed))}, {"attributes", ids}};
  set(std::string(primitive) + "/extensions/KHR_draco_mesh_compression", extension.dump());
  for (int accessor = 0; accessor < 4; ++accessor) (*root_)["accessors"][accessor].erase("bufferView");
  set("/extensionsRequired", R"(["KHR_draco_mesh_compression"])");
  return true;
#else
  return false;
#endif
}

bool MadeGltf::compress_with_meshopt() {
#if __has_include(<meshoptimizer.h>)
  meshopt_encodeIndexVersion(1);
  meshopt_encodeVertexVersion(0);
  Bytes packed(4096);
  const auto replace = [&](int view, std::size_t size, Json extension) {
    const int holder = add_view(ByteSpan(packed).first(size));
    extension.update((*root_)["bufferViews"][holder]);
    (*root_)["bufferViews"][view].update(
        {{"buffer", 1}, {"extensions", {{"EXT_meshopt_compression", extension}}}});
  };
  const auto pack = [&](int view, const auto& values, const char* filter) {
    const std::size_t stride = bytes_of(values).size() / 4;
    replace(view, meshopt_encodeVertexBuffer(packed.data(), packed.size(), values.data(), 4, stride),
            {{"mode", "ATTRIBUTES"}, {"count", 4}, {"byteStride", stride}, {"filter", filter}});
    (*root_)["bufferViews"][view]["byteStride"] = stride;
  };
  // With an exponent of 0, a mantissa stands for itself. The octahedron's middle is +z.
  pack(0, std::vector<std::int32_t>(positions.begin(), positions.end()), "EXPONENTIAL");
  pack(1, Bytes{0, 0, 127, 0, 0, 0, 127, 0, 0, 0, 127, 0, 0, 0, 127, 0}, "OCTAHEDRAL");
  set("/accessors/1/componentType", static_cast<int>(Component::i8)).set("/accessors/1/normalized", "true");
  pack(2, std::vector<float>(uvs.begin(), uvs.end()), "NONE");
  replace(3, meshopt_encodeIndexBuffer(packed.data(), packed.size(), indices.data(), indices.size()),
          {{"mode", "TRIANGLES"}, {"count", indices.size()}, {"byteStride", 2}});
  set("/buffers/1", R"({"byteLength": 140, "extensions": {"EXT_meshopt_compression": {"fallback": true}}})");
  set("/extensionsRequired", R"(["EXT_meshopt_compression", "KHR_mesh_quantization"])");
  return true;
#else
  return false;
#endif
}

Bytes MadeGltf::glb() const {
  std::string json = root_->dump();
  json.resize((json.size() + 3) / 4 * 4, ' ');
  ByteWriter file;
  file.append(bytes_of(std::string_view("glTF")));
  file.u32(2);
  file.u32(12 + 8 + json.size() + 8 + buffer_.size());
  file.u32(json.size());
  file.append(bytes_of("JSON" + json));
  file.u32(buffer_.size());
  file.append(bytes_of("BIN"));  // With its zero.
  file.append(buffer_);
  return file.finish();
}

std::string MadeGltf::gltf(const std::optional<std::string>& buffer_uri) const {
  Json root = *root_;
  root["buffers"][0]["uri"] = buffer_uri.value_or(data_uri(buffer_));
  return root.dump();
}

std::string data_uri(ByteSpan bytes, const std::string& media_type) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string uri = "data:" + media_type + ";base64,";
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    unsigned group = 0;
    for (std::size_t k = i; k < i + 3; ++k) group = group << 8 | (k < bytes.size() ? bytes[k] : 0);
    for (std::size_t k = 0; k < 4; ++k)
      uri += i + k <= bytes.size() ? alphabet[group >> (18 - 6 * k) & 63] : '=';
  }
  return uri;
}

std::vector<MadeGltf> made_gltf_models() {
  const std::string primitive = MadeGltf::primitive;
  std::vector<MadeGltf> models(7);
  models[0].compress_with_draco(true);
  models[1].compress_with_draco(false);
  models[2].compress_with_meshopt();

  MadeGltf& textured = models[3];
  textured.add_texture(Image({1, 1}));
  textured.set_attribute("TEXCOORD_1", 2)
      .set_attribute("COLOR_0", 1)
      .set("/images/1", R"({"uri": "a%2Ebin"})")
      .set("/textures/1", R"({"sampler": 0, "source": 0, "extensions": {"EXT_texture_webp": {"source": 1}}})")
      .set("/samplers", R"([{"wrapS": 33071, "wrapT": 33648, "magFilter": 9728}])")
      .set("/materials/0", R"({"alphaMode": "MASK", "alphaCutoff": 0.25, "emissiveFactor": [1, 0, 0],
          "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 1}},
          "normalTexture": {"index": 1, "scale": 2, "extensions": {"KHR_texture_transform":
              {"texCoord": 1, "rotation": 1, "scale": [2, 3], "offset": [1, 0]}}},
          "extensions": {"KHR_materials_ior": {"ior": 1.4}, "KHR_materials_sheen": {}}})");

  MadeGltf& posed = models[4];
  const std::vector<double> firsts{1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0};
  const int fours = posed.add_accessor(firsts, "VEC4", Component::u8);
  const int matrices = posed.add_accessor(std::vector<double>(32, 1), "MAT4");
  posed.set_attribute("JOINTS_0", fours)
      .set_attribute("WEIGHTS_0", fours)
      .set(primitive + "/targets", R"([{"POSITION": 1, "NORMAL": 0}])")
      .set("/nodes", R"([{"mesh": 0, "skin": 0, "weights": [0.5], "children": [1]}, {"scale": [-1, 1, 1]}])")
      .set("/skins/0/joints", "[0, 1]")
      .set("/skins/0/inverseBindMatrices", matrices);

  models[5]
      .set(primitive + "/mode", 5)
      .set("/accessors/0/sparse", R"({"count": 2, "indices": {"bufferView": 3, "componentType": 5123},
                                      "values": {"bufferView": 1}})")
      .set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes", R"({"TRANSLATION": 0, "SCALE": 1})");

  MadeGltf& older = models[6];
  older.add_texture(Image({1, 1}));
  older.set_attribute("TANGENT", older.add_accessor(firsts, "VEC4"))
      .set(primitive + "/mode", 6)
      .set("/nodes/0/matrix", "[1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]")
      .set("/materials/0",
           R"({"normalTexture": {"index": 0}, "extensions": {"KHR_materials_pbrSpecularGlossiness":
          {"diffuseFactor": [1, 1, 0, 1], "glossinessFactor": 0.9, "specularGlossinessTexture": {"index": 0}}}})");
  return models;
}

}  // namespace wavetex::testing
