// From a file to tinygltf's structures. tinygltf takes a value of the wrong type for an absent one, recurses
// as deep as the JSON goes, and refuses parts of valid compressed models, so the JSON is checked and pruned
// first.

#include "assets/models/gltf/document.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <cstdint>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "assets/models/encodings.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::gltf {
namespace {

using Json = nlohmann::json;
using namespace std::string_view_literals;

constexpr std::array known_extensions{"EXT_mesh_gpu_instancing"sv,    "EXT_meshopt_compression"sv,
                                      "EXT_texture_avif"sv,           "EXT_texture_webp"sv,
                                      "KHR_draco_mesh_compression"sv, "KHR_materials_emissive_strength"sv,
                                      "KHR_materials_ior"sv,          "KHR_materials_pbrSpecularGlossiness"sv,
                                      "KHR_materials_specular"sv,     "KHR_materials_unlit"sv,
                                      "KHR_mesh_quantization"sv,      "KHR_texture_basisu"sv,
                                      "KHR_texture_transform"sv,      "MSFT_texture_dds"sv};

// The properties whose type is the same wherever they stand.
constexpr std::array size_keys{"byteLength"sv, "byteOffset"sv, "byteStride"sv, "count"sv};
constexpr std::array index_keys{"buffer"sv,   "bufferView"sv, "index"sv,   "inverseBindMatrices"sv,
                                "material"sv, "mesh"sv,       "sampler"sv, "scene"sv,
                                "skin"sv,     "source"sv,     "texCoord"sv};
constexpr std::array index_list_keys{"children"sv, "joints"sv};
constexpr std::array number_keys{"alphaCutoff"sv, "metallicFactor"sv, "roughnessFactor"sv, "strength"sv};
constexpr std::array number_list_keys{"baseColorFactor"sv, "emissiveFactor"sv, "matrix"sv, "translation"sv,
                                      "weights"sv};

template <std::size_t Count>
bool is_among(std::string_view word, const std::array<std::string_view, Count>& words) {
  return std::ranges::find(words, word) != words.end();
}

struct Chunks {
  ByteSpan json;
  ByteSpan binary;
};

/// Section 4.4 of the specification.
Chunks chunks_of(ByteSpan file) {
  if (!text_of(file).starts_with("glTF")) return {file, {}};
  ByteReader header(file, "the GLB file");
  header.skip(4);
  if (const std::uint32_t version = header.u32(); version != 2)
    fail(ErrorKind::unsupported, "this is GLB version {}, and only version 2 is read", version);
  const std::uint32_t length = header.u32();
  ByteReader reader(ByteReader(file, "the GLB file").take(length), "the GLB file");
  reader.seek(header.position());
  Chunks chunks;
  constexpr std::size_t chunk_header_bytes = 8;
  while (reader.remaining() >= chunk_header_bytes) {
    const std::uint32_t size = reader.u32();
    const std::string_view type = text_of(reader.take(4));
    const ByteSpan chunk = reader.take(size);
    if (type == "JSON" && chunks.json.empty()) chunks.json = chunk;
    if (type == "BIN\0"sv && chunks.binary.empty()) chunks.binary = chunk;
  }
  if (chunks.json.empty()) fail(ErrorKind::corrupt, "the GLB file has no JSON chunk");
  return chunks;
}

Json parse_json(ByteSpan file) {
  if (file.empty()) fail(ErrorKind::truncated, "the file is empty");
  try {
    return Json::parse(model_text(file), nullptr, true, /*ignore_comments=*/true);
  } catch (const Json::exception& error) {
    // What stands before the first space is the exception's number. The last token read can be a whole
    // buffer.
    const std::string_view message = error.what();
    fail(ErrorKind::corrupt, "this is not glTF's JSON: {}",
         printable(message.substr(0, message.find("; last read")).substr(message.find(' ') + 1, 200)));
  }
}

/// Null if it is absent.
const Json& member(const Json& object, const char* key) {
  static const Json absent;
  const auto found = object.find(key);
  return found == object.end() ? absent : *found;
}

const Json& list(const Json& object, const char* key) {
  const Json& found = member(object, key);
  if (!found.is_null() && !found.is_array()) fail(ErrorKind::corrupt, "'{}' is not a list", key);
  return found;
}

std::string text(const Json& value) { return value.is_string() ? value.get<std::string>() : ""; }

void check_version(const Json& root) {
  const Json& asset = member(root, "asset");
  const std::string version = text(member(asset, "version"));
  if (version.empty()) fail(ErrorKind::corrupt, "this is not glTF 2: it has no 'asset' with a 'version'");
  const std::string least = text(member(asset, "minVersion"));
  if (!(version == "2" || version.starts_with("2.")) || (!least.empty() && least != "2.0")) {
    fail(ErrorKind::unsupported, "this is glTF {}, and only 2.0 is read",
         printable(least.empty() ? version : least));
  }
}

void check_extensions(const Json& root, Remarks& remarks) {
  std::vector<std::string> lacking;
  for (const Json& name : list(root, "extensionsRequired")) {
    if (!is_among(text(name), known_extensions)) lacking.push_back(printable(text(name)));
  }
  if (!lacking.empty())
    fail(ErrorKind::unsupported, "it requires {}, which wavetex does not read", join(lacking, " and "));
  for (const Json& name : list(root, "extensionsUsed")) {
    if (!is_among(text(name), known_extensions)) remarks.ignore(text(name));
  }
}

/// Some exporters write -1 for none.
bool is_index(const Json& value) {
  return value.is_number_integer() && value.get<double>() >= -1 && value.get<double>() <= INT_MAX;
}
bool is_number(const Json& value) { return value.is_number(); }
bool is_list_of(const Json& value, bool (*is_right)(const Json&)) {
  return value.is_array() && std::all_of(value.begin(), value.end(), is_right);
}

void check_type(std::string_view key, const Json& value) {
  const auto require = [&](bool is_right, std::string_view what) {
    if (!is_right) fail(ErrorKind::corrupt, "'{}' must be {}", key, what);
  };
  if (is_among(key, size_keys)) require(value.is_number_unsigned(), "a whole number from 0");
  if (is_among(key, index_keys) || (key == "indices" && !value.is_object()))
    require(is_index(value), "an index");
  if (is_among(key, index_list_keys)) require(is_list_of(value, is_index), "a list of indices");
  if (is_among(key, number_keys)) require(value.is_number(), "a number");
  if (is_among(key, number_list_keys)) require(is_list_of(value, is_number), "a list of numbers");
  // A node's are lists, and a texture's single numbers.
  if (key == "rotation" || key == "scale")
    require(value.is_number() || is_list_of(value, is_number), "numbers");
  if (key == "doubleSided" || key == "normalized") require(value.is_boolean(), "true or false");
}

/// JSON has one kind of number, so 3.0 is an index. tinygltf has two, and narrows an extension's to `int`.
void tidy_number(Json& value) {
  const double number = value.get<double>();
  if (std::abs(number) > std::numeric_limits<float>::max())
    fail(ErrorKind::corrupt, "the number {} is too large", number);
  if (!value.is_number_float() || number != std::floor(number) || std::abs(number) > INT_MAX) return;
  value = number < 0 ? Json(static_cast<std::int64_t>(number)) : Json(static_cast<std::uint64_t>(number));
}

/// Checks the types, and takes out what is not read: extras, nulls and unknown extensions.
void prune(Json& value, std::string_view key, int depth, Remarks& remarks) {
  constexpr int deepest = 32;
  if (depth > deepest) fail(ErrorKind::corrupt, "its JSON is nested more than {} deep", deepest);
  if (value.is_number()) tidy_number(value);
  if (value.is_array()) {
    for (Json& item : value) prune(item, "", depth + 1, remarks);
  }
  if (!value.is_object()) return;
  for (auto item = value.begin(); item != value.end();) {
    const bool is_unknown = key == "extensions" && !is_among(item.key(), known_extensions);
    if (is_unknown) remarks.ignore(item.key());
    if (is_unknown || item.key() == "extras" || item->is_null()) {
      item = value.erase(item);
    } else {
      prune(*item, item.key(), depth + 1, remarks);
      check_type(item.key(), *item);
      ++item;
    }
  }
}

void take_sources(Json& root, Document& document) {
  for (const Json& buffer : list(root, "buffers")) {
    const Json& length = member(buffer, "byteLength");
    if (length.is_null()) fail(ErrorKind::corrupt, "buffer {} has no 'byteLength'", document.buffers.size());
    document.buffers.push_back({text(member(buffer, "uri")), length.get<std::size_t>()});
  }
  std::set<std::string> names;
  for (const Json& image : list(root, "images")) {
    std::string name = printable(text(member(image, "name")));
    std::replace_if(
        name.begin(), name.end(), [](char letter) { return letter == '/' || letter == '\\'; }, '_');
    while (name.empty() || !names.insert(name).second)
      name += fmt::format("{}{}", name.empty() ? "image" : "_", document.images.size());
    const Json& view = member(image, "bufferView");
    document.images.push_back({name, text(member(image, "uri")), view.is_null() ? -1 : view.get<int>()});
  }
  root.erase("buffers");
  root.erase("images");
}

/// tinygltf 2.7 wants a buffer view for all indices, even Draco's, and bind matrices for every skin. Gives
/// the number of a view that stands for none.
int fill_in_for_tinygltf(Json& root) {
  const auto no_view = static_cast<int>(list(root, "bufferViews").size());
  root["bufferViews"].push_back({{"buffer", 0}, {"byteLength", 1}});
  const auto fill = [&](const char* objects, const char* key, int value) {
    if (list(root, objects).empty()) return;
    for (Json& object : root[objects]) {
      if (object.is_object() && !object.contains(key)) object[key] = value;
    }
  };
  for (const Json& accessor : list(root, "accessors")) {
    if (const Json& view = member(accessor, "bufferView"); !view.is_null() && view.get<int>() >= no_view)
      fail(ErrorKind::corrupt, "it refers to buffer view {}, but has only {}", view.get<int>(), no_view);
  }
  fill("accessors", "bufferView", no_view);
  fill("skins", "inverseBindMatrices", -1);
  return no_view;
}

tinygltf::Model typed(Json& root) {
  for (const Json& scene : list(root, "scenes")) {
    if (const Json& nodes = member(scene, "nodes"); !nodes.is_null() && !is_list_of(nodes, is_index))
      fail(ErrorKind::corrupt, "a scene's 'nodes' must be a list of indices");
  }
  const int no_view = fill_in_for_tinygltf(root);
  const std::string json = root.dump();
  if (json.size() > UINT_MAX) fail(ErrorKind::too_large, "its JSON is too large");
  tinygltf::Model model;
  std::string error;
  std::string warning;
  // After some errors it goes on, without the object that had one.
  if (!tinygltf::TinyGLTF().LoadASCIIFromString(&model, &error, &warning, json.data(),
                                                static_cast<unsigned>(json.size()), "") ||
      !error.empty()) {
    fail(ErrorKind::corrupt, "{}",
         error.empty() ? "it is not valid glTF" : printable(trim(error.substr(0, error.find('\n')))));
  }
  model.bufferViews.pop_back();
  for (tinygltf::Accessor& accessor : model.accessors) {
    if (accessor.bufferView == no_view) accessor.bufferView = -1;
  }
  return model;
}

}  // namespace

Document parse_document(ByteSpan file, Remarks& remarks) {
  const Chunks chunks = chunks_of(file);
  Json root = parse_json(chunks.json);
  check_version(root);
  check_extensions(root, remarks);
  for (const char* unread : {"animations", "cameras"}) {
    if (!member(root, unread).empty()) remarks.ignore(unread);
    root.erase(unread);
  }
  prune(root, "", 0, remarks);
  Document document{.binary = chunks.binary};
  take_sources(root, document);
  document.gltf = typed(root);
  return document;
}

}  // namespace wavetex::gltf
