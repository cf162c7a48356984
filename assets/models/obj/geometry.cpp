#include <tiny_obj_loader.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <map>
#include <span>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/models/alpha_use.hpp"
#include "assets/models/obj/obj.hpp"
#include "assets/models/tangents.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {
namespace {

/// Takes the parser's callbacks. Polygons wait until the end, as they may name vertices that come later.
struct Collector {
  Model model;
  std::vector<std::string> material_names;
  std::map<std::string, std::size_t> material_numbers;
  std::size_t material = 0;
  /// For each material, the corners of its polygons, and how many each has.
  std::vector<std::pair<std::vector<glm::ivec3>, std::vector<int>>> polygons;
  std::size_t triangles = 0;
  bool has_thin_faces = false;

  void use_material(const std::string& name) {
    material = material_numbers.try_emplace(name, material_names.size()).first->second;
    if (material < material_names.size()) return;
    material_names.push_back(name);
    model.parts.emplace_back();
    polygons.emplace_back();
  }

  void add_face(std::span<const tinyobj::index_t> face) {
    if (face.size() < 3) {
      has_thin_faces = true;
      return;
    }
    if ((triangles += face.size() - 2) > max_triangles)
      fail(ErrorKind::too_large, "the model is too large: the limit is {} triangles", max_triangles);
    const auto resolve = [](int index, std::size_t count) {
      if (index < 0 && index + static_cast<std::int64_t>(count) < 0)
        fail(ErrorKind::corrupt, "a face has the bad index {}, with only {} before it", index, count);
      return index < 0 ? index + static_cast<int>(count) : index - 1;
    };
    std::vector<glm::ivec3>& corners =
        face.size() == 3 ? model.parts[material].corners : polygons[material].first;
    for (const tinyobj::index_t& corner : face) {
      corners.emplace_back(resolve(corner.vertex_index, model.positions.size()),
                           resolve(corner.texcoord_index, model.uvs.size()),
                           resolve(corner.normal_index, model.normals.size()));
    }
    if (face.size() > 3) polygons[material].second.push_back(static_cast<int>(face.size()));
  }

  void check(std::vector<glm::ivec3>& corners) const {
    for (glm::ivec3& corner : corners) {
      // Some exporters write indices for uvs or normals that they then leave out altogether.
      corner = {corner.x, model.uvs.empty() ? -1 : corner.y, model.normals.empty() ? -1 : corner.z};
      if (corner.x < 0 || corner.x >= std::ssize(model.positions))
        fail(ErrorKind::corrupt, "a face has a bad index: vertex {} of {}", corner.x + 1,
             model.positions.size());
      if (corner.y >= std::ssize(model.uvs))
        fail(ErrorKind::corrupt, "a face has a bad index: uv {} of {}", corner.y + 1, model.uvs.size());
      if (corner.z >= std::ssize(model.normals))
        fail(ErrorKind::corrupt, "a face has a bad index: normal {} of {}", corner.z + 1,
             model.normals.size());
    }
  }

  void finish() {
    if (triangles == 0) fail(ErrorKind::corrupt, "the model has no faces");
    for (std::size_t i = 0; i < polygons.size(); ++i) {
      check(model.parts[i].corners);
      check(polygons[i].first);
      std::span<const glm::ivec3> rest = polygons[i].first;
      for (const int count : polygons[i].second)
        triangulate(std::exchange(rest, rest.subspan(count)).first(count), model.positions,
                    model.parts[i].corners);
    }
  }
};

Collector& collector_of(void* user) { return *static_cast<Collector*>(user); }

}  // namespace

Asset read_model(ByteSpan file, const std::filesystem::path& path) {
  std::string text = to_plain_text(file);
  Remarks remarks;
  Statements statements = tidy(text, remarks);

  tinyobj::callback_t callbacks;
  callbacks.vertex_cb = [](void* user, float x, float y, float z, float) {
    if (!std::isfinite(x + y + z)) fail(ErrorKind::corrupt, "a vertex is not a finite number");
    collector_of(user).model.positions.emplace_back(x, y, z);
  };
  callbacks.normal_cb = [](void* user, float x, float y, float z) {
    collector_of(user).model.normals.emplace_back(x, y, z);
  };
  callbacks.texcoord_cb = [](void* user, float u, float v, float) {
    collector_of(user).model.uvs.push_back(std::isfinite(u + v) ? glm::vec2(u, 1 - v) : glm::vec2(0));
  };
  callbacks.index_cb = [](void* user, tinyobj::index_t* face, int count) {
    collector_of(user).add_face({face, static_cast<std::size_t>(count)});
  };
  callbacks.usemtl_cb = [](void* user, const char* name, int) {
    collector_of(user).use_material(std::string(trim(name)));
  };
  Collector collector;
  collector.use_material("");
  std::istringstream in(std::move(text));
  tinyobj::LoadObjWithCallback(in, callbacks, &collector);
  collector.finish();

  Model model = std::move(collector.model);
  model.format = "obj";
  model.file_bytes = file.size();
  model.colours = std::move(statements.colours);
  if (!model.colours.empty()) model.colours.resize(model.positions.size(), glm::vec4(1));
  if (collector.has_thin_faces) remarks.ignore("faces with fewer than three corners");
  if (statements.has_smoothing && model.normals.empty()) remarks.ignore("smoothing groups");
  std::vector<std::string> names;
  for (std::size_t i = 0; i < model.parts.size(); ++i) {
    if (!model.parts[i].corners.empty()) names.push_back(collector.material_names[i]);
  }
  std::erase_if(model.parts, [](const Part& part) { return part.corners.empty(); });
  Asset asset;
  read_materials(statements.libraries, names, path, model, asset, remarks);
  add_tangents(model, asset.materials);
  asset.model = std::make_shared<Model>(std::move(model));
  describe_alpha(asset);
  asset.warnings = remarks.lines(to_utf8(path));
  asset.lacks_maps = remarks.has_missed();
  return asset;
}

}  // namespace wavetex::obj
