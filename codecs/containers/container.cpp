#include "codecs/containers/container.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "codecs/containers/marks.hpp"
#include "codecs/containers/standard.hpp"
#include "codecs/containers/wtx.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex {
namespace {

bool holds_unpacked(const Container& container, const Spec& spec) {
  const Format& format = format_of(spec);
  return format.unpack && container.holds(format.unpacked_spec(spec));
}

template <class Predicate>
std::string extensions_where(Predicate wanted) {
  std::vector<std::string> names;
  for (const Container& container : containers()) {
    if (wanted(container)) names.push_back(fmt::format(".{}", container.extension));
  }
  return join(names, ", ");
}

std::string_view kind_of(Shape shape) {
  return shape.is_volume ? "a volume" : shape.faces > 1 ? "a cube map" : "an array";
}

/// Whether one header can stand for both.
bool are_alike(const Texture& a, const Texture& b) {
  return a.spec == b.spec && a.size == b.size && a.levels.size() == b.levels.size() &&
         a.colour_space == b.colour_space && a.description.swizzle == b.description.swizzle &&
         is_premultiplied(a.description) == is_premultiplied(b.description);
}

void check_set(const SetView& set) {
  const Shape shape = set.shape;
  if ((shape.faces != 1 && (shape.faces != cube_faces || shape.is_volume)) || shape.layers < 1 ||
      set.images.size() != shape.images()) {
    fail(ErrorKind::usage, "{} images do not make {} of {} faces and {} layers", set.images.size(),
         kind_of(shape), shape.faces, shape.layers);
  }
  for (const Texture& image : set.images) {
    check(image);
    check_description(image.description, ErrorKind::usage);
    if (!are_alike(image, set.first()))
      fail(ErrorKind::usage, "the images of {} differ in format, size, levels or description",
           kind_of(shape));
  }
  check_set_size(shape.images(), set.first().size, gpu_bytes(set.first()));
}

/// Our own supercompressed formats are defined by their blocks. Another encoder's may only be close to them.
void warn_of_transcoding(const Container& container, const SetView& set, std::span<const Texture> transcoded,
                         const SaveOptions& options) {
  if (format_of(set.first().spec).encode || !options.on_warning) return;
  int largest = 0;
  for (std::size_t i = 0; i < transcoded.size(); ++i) {
    const Image before = format_of(set.first().spec).decode(set.images[i], 0);
    const Image after = format_of(transcoded[i].spec).decode(transcoded[i], 0);
    const ByteSpan old_values = bytes_of(before.texels());
    const ByteSpan new_values = bytes_of(after.texels());
    for (std::size_t at = 0; at < old_values.size(); ++at)
      largest = std::max(largest, std::abs(old_values[at] - new_values[at]));
  }
  options.on_warning(
      fmt::format("{} cannot hold {}, so it gets {} blocks{}", container.name, set.first().spec.name(),
                  transcoded[0].spec.name(),
                  largest == 0 ? "" : fmt::format(", whose values differ by up to {}", largest)));
}

Bytes write_set(const Container& container, const SetView& set, const SaveOptions& options) {
  check_set(set);
  const Texture& first = set.first();
  const bool mips = first.levels.size() > 1;
  check_holds(container, first.spec, mips, options, set.shape);
  const auto roomier = [] {
    return extensions_where([](const Container& other) { return other.holds_any_set; });
  };
  if (set.shape.faces > 1 && first.size.width != first.size.height && !container.holds_any_set) {
    fail(ErrorKind::unsupported, "{} cannot hold a cube map whose faces are not square; use {}",
         container.name, roomier());
  }
  const bool drops_mips = mips && set.shape.is_volume && !container.holds_any_set;
  const bool as_it_is = container.holds(first.spec);
  if (as_it_is && !drops_mips) return container.write(set, options);

  if (drops_mips && options.on_warning) {
    options.on_warning(fmt::format(
        "the slices' mips are left out, since a volume's mips in {} halve its depth too; {} keeps them",
        container.name, roomier()));
  }
  std::vector<Texture> images;
  for (const Texture& image : set.images) {
    images.push_back(as_it_is ? image : unpack(image));
    if (drops_mips) images.back().levels.resize(1);
  }
  if (!as_it_is) warn_of_transcoding(container, set, images, options);
  return container.write({set.shape, images}, options);
}

}  // namespace

std::span<const Container> containers() {
  static const std::vector<Container> all{wtx::container(), dds_container(),  ktx_container(),
                                          ktx2_container(), astc_container(), pvr_container(),
                                          pkm_container()};
  return all;
}

const Container* container_named(std::string_view extension) {
  for (const Container& container : containers()) {
    if (container.extension == extension) return &container;
  }
  return nullptr;
}

const Container& require_container(std::string_view extension) {
  if (const Container* container = container_named(extension)) return *container;
  const std::string known = extensions_where([](const Container&) { return true; });
  if (extension.empty())
    fail(ErrorKind::usage, "the name has no extension to say what kind of file to write; end it in one of {}",
         known);
  fail(ErrorKind::usage, "'.{}' is not a texture container; use one of {}", extension, known);
}

const Container* container_of(ByteSpan file) {
  for (const Container& container : containers()) {
    if (text_of(file).starts_with(container.magic)) return &container;
  }
  return nullptr;
}

void check_holds(const Container& container, const Spec& spec, bool mips, const SaveOptions& options,
                 Shape shape) {
  if (!container.holds(spec) && !holds_unpacked(container, spec)) {
    fail(ErrorKind::unsupported, "{} cannot hold {}; use {}", container.name, spec.text(),
         extensions_where([&](const Container& other) { return other.holds(spec); }));
  }
  if (shape.images() > 1 && !container.holds_sets) {
    fail(ErrorKind::unsupported, "{} cannot hold {}; use {}, or pick one face or layer", container.name,
         kind_of(shape),
         extensions_where([&](const Container& other) { return other.holds(spec) && other.holds_sets; }));
  }
  if (mips && !container.holds_mips) {
    fail(ErrorKind::unsupported, "{} cannot hold mips; use {}", container.name,
         extensions_where([&](const Container& other) { return other.holds(spec) && other.holds_mips; }));
  }
  if (options.zstd && !container.holds_zstd)
    fail(ErrorKind::usage, "zstd is for KTX 2, not {}", container.name);
}

void add_format_warnings(Contents& contents) {
  const Format& format = format_of(contents.images.front().spec);
  if (!format.warnings) return;
  std::vector<std::string> first;
  std::size_t affected = 0;
  for (const Texture& image : contents.images) {
    std::vector<std::string> warnings = format.warnings(image);
    if (!warnings.empty() && affected++ == 0) first = std::move(warnings);
  }
  for (const std::string& warning : first) {
    contents.warnings.push_back(
        affected == 1
            ? warning
            : fmt::format("{} (in the first of {} faces or layers with such faults)", warning, affected));
  }
}

Contents read_contents(ByteSpan file, const Pick& pick) {
  const Container* container = container_of(file);
  if (!container) {
    check_choice({pick.face.value_or(0), pick.layer.value_or(0)}, 1, 1);
    Contents contents;
    contents.images.push_back(read_picture_as_texture(file, contents.warnings));
    return contents;
  }
  Contents contents = container->read(file, pick);
  for (Texture& image : contents.images) {
    check(image);
    if (is_hdr(image.spec)) image.colour_space = ColourSpace::linear;
  }
  add_format_warnings(contents);
  return contents;
}

StoredTexture read_texture(ByteSpan file, const LoadOptions& options) {
  Contents contents = read_contents(file, {options.face, options.layer});
  return {std::move(contents.images.front()), contents.shape.faces, contents.shape.layers,
          contents.shape.is_volume, std::move(contents.warnings)};
}

TextureSet read_textures(ByteSpan file, const Pick& pick) {
  Contents contents = read_contents(file, pick);
  const Shape shape = narrowed(contents.shape, pick);
  return {shape.faces, shape.layers, shape.is_volume, std::move(contents.images),
          std::move(contents.warnings)};
}

Bytes write_texture(const Container& container, const Texture& texture, const SaveOptions& options) {
  return write_set(container, {{}, {&texture, 1}}, options);
}

Bytes write_textures(const Container& container, const TextureSet& set, const SaveOptions& options) {
  return write_set(container, {shape_of(set), set.images}, options);
}

}  // namespace wavetex
