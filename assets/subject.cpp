#include "assets/subject.hpp"

#include <algorithm>
#include <utility>

#include "assets/asset.hpp"
#include "assets/generated/textures.hpp"
#include "assets/hdr_source.hpp"
#include "assets/manifest.hpp"
#include "assets/models/material_folder.hpp"
#include "assets/profiles.hpp"
#include "assets/roles.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/format.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/hdr.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex {
namespace {

/// `marks`, but for what the model or the material says.
Marks as_used(Marks marks, const Description& use) {
  if (use.role) {
    // A file that is marked as linear data has said nothing of the colour that it is now taken for.
    if (marks.description.role.value_or(*use.role) != use.role) marks.colour_space.reset();
    marks.description.role = use.role;
  }
  if (use.alpha) {
    marks.description.alpha = use.alpha;
    marks.description.cutoff = use.cutoff;
  }
  return marks;
}

SourceImage picture_source(const std::string& name, ByteSpan file, const Description& use,
                           const Overrides& overrides, std::vector<std::string>& warnings) {
  PictureFile picture = read_whole_picture(file);
  for (const std::string& warning : picture.warnings)
    warnings.push_back(fmt::format("{}: {}", name, warning));
  SourceImage source{.name = name, .image = std::move(picture.image), .file_bytes = file.size()};
  if (picture.deep) source.deep_levels.push_back(std::move(*picture.deep));
  source.hdr_levels = std::move(picture.hdr_levels);
  // A fourth channel that is data has multiplied nothing, whatever the kind of file implies.
  if (picture.was_premultiplied && (overrides.alpha ? overrides.alpha : use.alpha) == Alpha::data) {
    for (HdrImage& level : source.hdr_levels) premultiply(level);
  }
  describe(
      source,
      as_used({.colour_space = picture.is_linear ? std::optional(ColourSpace::linear) : std::nullopt}, use),
      overrides, warnings);
  settle_profile(source, file, overrides, warnings);
  if (use.role || source.description.role != Role::colour) narrow_to_unit_range(source);
  return source;
}

/// An .astc file and the older header of DDS have no place for a colour space, so their sRGB is a guess.
bool can_mark_srgb(ByteSpan file) {
  constexpr std::size_t four_cc_at = 84;
  const std::string_view kind = container_of(file)->extension;
  return kind == "dds" ? text_of(file).substr(four_cc_at, 4) == "DX10" : kind != "astc";
}

Subject paired(Subject compressed, SourceImage original) {
  const SourceImage& old = *compressed.images[0];
  if (!old.stored) return compressed;
  if (original.image.size() != old.image.size()) {
    fail(ErrorKind::unsupported, "{}: the texture is {}x{}, but its source is {}x{}", old.name,
         old.image.width(), old.image.height(), original.image.width(), original.image.height());
  }
  original.name = old.name;
  original.stored = old.stored;
  original.file_bytes = old.file_bytes;
  original.has_original = true;
  compressed.images[0] = std::make_shared<SourceImage>(std::move(original));
  return compressed;
}

}  // namespace

SourceImage decoded_source(std::string name, ByteSpan file, Texture texture, const Overrides& overrides,
                           std::vector<std::string>& warnings, const Description& use) {
  const Format& format = format_of(texture.spec);
  SourceImage source{.name = std::move(name), .image = decode(texture), .file_bytes = file.size()};
  // Derived mips are nobody's work, and filtered ones are better.
  const int levels = overrides.new_mips || format.derived_mips ? 1 : static_cast<int>(texture.levels.size());
  const bool hdr = is_hdr(texture.spec);
  for (int level = 0; level < levels && hdr; ++level) source.hdr_levels.push_back(decode_hdr(texture, level));
  for (int level = 1; level < levels && !hdr; ++level) source.own_mips.push_back(decode(texture, level));
  for (int level = 0; level < levels && !hdr && format.exact && format.source_bits > 8; ++level)
    source.deep_levels.push_back(decode_deep(texture, level));

  Marks marks{texture.description};
  if (texture.colour_space == ColourSpace::linear || can_mark_srgb(file))
    marks.colour_space = texture.colour_space;
  describe(source, as_used(marks, use), overrides, warnings);
  source.stored = std::make_shared<Texture>(std::move(texture));
  settle_profile(source, file, overrides, warnings);
  return source;
}

SourceImage read_source(std::string name, ByteSpan file, const Description& use, const Overrides& overrides,
                        std::vector<std::string>& warnings) {
  if (!container_of(file)) return picture_source(name, file, use, overrides, warnings);
  StoredTexture stored = read_texture(file);
  if (stored.faces * stored.layers > 1) stored.warnings.emplace_back("only its first face and layer is used");
  for (const std::string& warning : stored.warnings) warnings.push_back(fmt::format("{}: {}", name, warning));
  return decoded_source(std::move(name), file, std::move(stored.texture), overrides, warnings, use);
}

Subject load_subject(const std::filesystem::path& path, const LoadOptions& options,
                     const Overrides& overrides) {
  if (is_model_file(path)) return load_subject(read_model(path), overrides);
  if (is_manifest_file(path)) {
    Subject packed = load_packed_subject(path, options);
    if (packed.layers > 1 && options.layer == 0)
      packed.warnings.push_back(fmt::format("{}: this is the first of its {} assets; --layer picks another",
                                            packed.name, packed.layers));
    return packed;
  }
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    if (std::optional<Asset> material = read_material_folder(path, overrides))
      return load_subject(std::move(*material), overrides);
  }
  const Bytes file = read_file(path);
  const std::string name = to_utf8(path);
  return about(name, [&] {
    Subject subject{name};
    if (!container_of(file)) {
      check_choice(options, 1, 1);
      subject.images = {
          std::make_shared<SourceImage>(picture_source(name, file, {}, overrides, subject.warnings))};
      return subject;
    }
    StoredTexture stored = read_texture(file, options);
    for (const std::string& warning : stored.warnings)
      subject.warnings.push_back(fmt::format("{}: {}", name, warning));
    subject.faces = stored.faces;
    subject.layers = stored.layers;
    subject.images = {std::make_shared<SourceImage>(
        decoded_source(name, file, std::move(stored.texture), overrides, subject.warnings))};
    return subject;
  });
}

Subject with_source(Subject compressed, Image original) {
  const SourceImage& old = *compressed.images[0];
  // The texture's 16 bits are its own decoding, and no measure of it.
  SourceImage source{.image = std::move(original),
                     .colour_space = old.colour_space,
                     .description = old.description,
                     .role_source = old.role_source,
                     .own_mips = old.own_mips};
  // The texture may have lost the alpha of its source.
  if (source.description.alpha == Alpha::none) source.description.alpha.reset();
  source.alpha_is_guessed = old.alpha_is_guessed || !source.description.alpha;
  source.description = settled(source.description, source.image, source.colour_space);
  return paired(std::move(compressed), std::move(source));
}

Subject with_source(Subject compressed, const SourceImage& original) {
  return paired(std::move(compressed), original);
}

Subject default_subject(std::size_t index, const Overrides& overrides) {
  const assets::DefaultTexture& texture = assets::default_textures.at(index);
  return subject_of(std::string(texture.name), texture.make(assets::default_size, 0), overrides);
}

Subject subject_of(std::string name, Image image, const Overrides& overrides) {
  SourceImage source{name, std::move(image)};
  Subject subject{std::move(name)};
  describe(source, {}, overrides, subject.warnings);
  subject.images = {std::make_shared<SourceImage>(std::move(source))};
  return subject;
}

}  // namespace wavetex
