// The readers of glTF, GLB, OBJ and MTL. An OBJ input serves as both the model and its material library.

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "assets/models/gltf/gltf.hpp"
#include "assets/models/obj/obj.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"
#include "tests/support/data.hpp"

namespace {

using namespace wavetex;

void require(bool holds) {
  if (!holds) std::abort();
}

/// All that the renderer takes on trust.
void check(const Asset& asset) {
  const Model& model = *asset.model;
  require(model.colours.empty() || model.colours.size() == model.positions.size());
  require(model.second_uvs.empty() || model.second_uvs.size() == model.uvs.size());
  for (const Part& part : model.parts) {
    require(part.material >= 0 && part.material < std::ssize(asset.materials) &&
            part.corners.size() % 3 == 0);
    require(part.tangents.empty() || part.tangents.size() == part.corners.size());
    for (const glm::ivec3 corner : part.corners) {
      require(corner.x >= 0 && corner.x < std::ssize(model.positions) && corner.y < std::ssize(model.uvs) &&
              corner.z < std::ssize(model.normals));
    }
  }
  for (const Material& material : asset.materials) {
    for (const MapUse& use : material.maps) require(use.image < std::ssize(asset.maps));
  }
}

void read_gltf(ByteSpan file, const testing::Scratch& scratch) {
  // The only file that there is to find.
  static const std::filesystem::path other = scratch.write("a.bin", std::string(256, '\1'));
  const auto find = [](std::string_view name, const std::filesystem::path&) {
    return name == "a.bin" ? std::optional(other) : std::nullopt;
  };
  check(gltf::read_model(file, scratch / "a.gltf", {.find = find, .triangle_limit = 20'000}));
}

void read_obj(ByteSpan file, const testing::Scratch& scratch) {
  // A path that starts at the root could lead the fuzzer to any file on the machine. Faces name no file.
  const std::string text = obj::to_plain_text(file);
  for (const std::string_view line : split(text, '\n')) {
    if (!line.starts_with("f ") && line.find_first_of("/\\") != std::string_view::npos) return;
  }
  write_file(scratch / "a.mtl", file);
  check(obj::read_model(file, scratch / "a.obj"));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const testing::Scratch scratch;
  const ByteSpan file(data, size);
  try {
    if (text_of(file).starts_with("glTF") || text_of(file).starts_with('{')) {
      read_gltf(file, scratch);
    } else {
      read_obj(file, scratch);
    }
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
