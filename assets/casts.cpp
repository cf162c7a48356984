#include "assets/casts.hpp"

#include <vector>

#include "assets/generated/footage.hpp"
#include "assets/generated/knot.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex {
namespace {

Subject generated_pictures() {
  const auto make = assets::gallery_textures({1024, 1024});
  Subject subject{"generated textures"};
  for (int i = 0; i < corridor_stretches; ++i)
    subject.images.push_back(subject_of(fmt::format("texture {}", i + 1), make(i)).images[0]);
  return subject;
}

/// A file that cannot be opened is passed over with a warning, unless none can.
Subject load_pictures(std::span<const std::filesystem::path> given, const LoadOptions& options,
                      const Overrides& overrides) {
  std::vector<std::filesystem::path> files;
  for (const std::filesystem::path& path : given) {
    const bool is_folder = std::filesystem::is_directory(path);
    for (const std::filesystem::path& file : is_folder ? list_files(path) : std::vector{path}) {
      if (!is_folder || has_picture_extension(file) || container_named(extension_of(file)))
        files.push_back(file);
    }
  }
  if (files.empty()) fail(ErrorKind::io, "{}: the folder holds no pictures", to_utf8(given[0]));
  Subject subject{to_utf8(given.size() == 1 ? given[0] : given[0].parent_path())};
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (subject.images.size() == corridor_stretches) {
      subject.warnings.push_back(
          fmt::format("{}: the corridor has {} stretches, so this and the {} files after it are not shown",
                      to_utf8(files[i]), corridor_stretches, files.size() - i - 1));
      break;
    }
    try {
      const Subject one = load_subject(files[i], options, overrides);
      subject.images.push_back(one.images[0]);
      subject.warnings.insert(subject.warnings.end(), one.warnings.begin(), one.warnings.end());
    } catch (const Error& error) {
      if (subject.images.empty() && i + 1 == files.size()) throw;
      subject.warnings.emplace_back(error.what());
    }
  }
  return subject;
}

}  // namespace

Subject load_cast(Cast cast, std::span<const std::filesystem::path> files, const LoadOptions& options,
                  const Overrides& overrides, std::size_t embedded) {
  if (cast == Cast::pictures)
    return files.empty() ? generated_pictures() : load_pictures(files, options, overrides);
  if (files.empty())
    return cast == Cast::model ? assets::knot_subject(overrides) : default_subject(embedded, overrides);
  Subject subject = load_subject(files[0], options, overrides);
  if (cast != Cast::cube || subject.faces != cube_faces) return subject;
  subject.images.clear();
  for (int face = 0; face < cube_faces; ++face)
    subject.images.push_back(load_subject(files[0], {face, options.layer}, overrides).images[0]);
  return subject;
}

}  // namespace wavetex
