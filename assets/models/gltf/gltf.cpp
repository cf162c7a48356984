#include "assets/models/gltf/gltf.hpp"

#include "codecs/core/fail.hpp"

#ifdef WAVETEX_HAS_TINYGLTF

#include <memory>
#include <utility>

#include "assets/models/alpha_use.hpp"
#include "assets/models/gltf/document.hpp"
#include "assets/models/gltf/geometry.hpp"
#include "assets/models/gltf/materials.hpp"
#include "assets/models/gltf/resources.hpp"
#include "assets/models/tangents.hpp"
#include "codecs/core/file_io.hpp"

namespace wavetex::gltf {

Asset read_model(ByteSpan file, const std::filesystem::path& path, const Options& options) {
  Remarks remarks;
  const Document document = parse_document(file, remarks);
  Resources resources(document, path, options);
  Asset asset;
  MaterialReader materials(document, resources, asset, remarks);
  Model model = read_geometry({document, resources, remarks}, materials, options.triangle_limit);
  materials.name_unused_images();
  add_tangents(model, asset.materials);
  model.format = "gltf";
  model.file_bytes = file.size();
  asset.model = std::make_shared<Model>(std::move(model));
  describe_alpha(asset);
  asset.side_files = resources.buffer_files();
  asset.warnings = remarks.lines(to_utf8(path));
  asset.lacks_maps = remarks.has_missed();
  return asset;
}

}  // namespace wavetex::gltf

#else

wavetex::Asset wavetex::gltf::read_model(ByteSpan, const std::filesystem::path&, const Options&) {
  fail(ErrorKind::unsupported, "glTF needs the library tinygltf, which this wavetex was built without");
}

#endif
