#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "app/commands/decode_profile.hpp"
#include "app/commands/inputs.hpp"
#include "app/output/messages.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/containers/marks.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/hdr.hpp"
#include "codecs/image/hdr_writers.hpp"
#include "codecs/image/pictures.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::app {
namespace {

constexpr int deep_bits = 16;

Contents open_contents(const Arguments& arguments, const Pick& pick) {
  const std::string name = to_utf8(arguments.inputs[0]);
  const Bytes file = read_file(arguments.inputs[0]);
  Contents contents = about(name, [&] { return read_contents(file, pick); });
  about(name, [&] { check_has_level(contents.images.front(), arguments.level); });
  for (const std::string& warning : contents.warnings) warnings_about(name)(warning);
  about(name, [&] { settle_profile(contents.images.front(), file, arguments); });
  return contents;
}

void say_what_was_picked(const Arguments& arguments, Shape shape, const Pick& pick) {
  const auto warn = warnings_about(to_utf8(arguments.inputs[0]));
  if (pick.face && shape.faces > 1)
    warn(fmt::format("of its {} faces, only face {} is written; --face chooses it", shape.faces, *pick.face));
  if (pick.layer && shape.layers > 1) {
    warn(fmt::format("of its {0} {1}s, only {1} {2} is written; --layer chooses it", shape.layers,
                     shape.is_volume ? "slice" : "layer", *pick.layer));
  }
}

Texture from_level(Texture texture, int level) {
  if (level == 0) return texture;
  if (format_of(texture.spec).derived_mips)
    fail(ErrorKind::unsupported, "a {} texture's mips cannot stand alone; write level {} as a PNG",
         texture.spec.name(), level);
  return some_levels(texture, level, static_cast<int>(texture.levels.size()) - level);
}

/// The mips of another encoder's supercompressed format need the codebooks that level 0 holds.
void free_from_level_0(TextureSet& set, const std::string& name) {
  const Spec spec = set.images.front().spec;
  if (format_of(spec).encode || format_of(spec).layout) return;
  for (Texture& image : set.images) image = unpack(image);
  print_warning(fmt::format("{}: the mips of {} cannot stand alone, so they are transcoded to {} blocks",
                            name, spec.name(), sampled_spec(spec).name()));
}

void move_blocks(const Arguments& arguments, const Container& container) {
  if (arguments.depth == deep_bits)
    fail(ErrorKind::usage, "--depth is for a PNG; a container is given the blocks as they are");
  Pick pick;
  if (arguments.picks_face) pick.face = arguments.load.face;
  if (arguments.picks_layer) pick.layer = arguments.load.layer;
  Contents contents = open_contents(arguments, pick);
  const Shape shape = narrowed(contents.shape, pick);
  TextureSet set{shape.faces, shape.layers, shape.is_volume, std::move(contents.images)};
  if (arguments.level > 0) free_from_level_0(set, to_utf8(arguments.inputs[0]));

  std::optional<Offscreen> gpu;
  if (arguments.gpu) gpu.emplace(arguments.device);
  bool drops_mips = false;
  about(to_utf8(arguments.inputs[0]), [&] {
    for (Texture& image : set.images) {
      image = from_level(std::move(image), arguments.level);
      if (gpu && !container.holds(image.spec)) {
        const Description description = image.description;
        image = unpack_on_gpu(gpu->device, image);
        image.description = description;
      }
      drops_mips = image.levels.size() > 1 && !container.holds_mips;
      if (drops_mips) image.levels.resize(1);
    }
  });
  const auto warn = warnings_about(to_utf8(arguments.output));
  save_textures(arguments.output, set, {arguments.zstd, warn});
  if (drops_mips) warn("the container holds one level, so the smaller mips are left out");
  say_what_was_picked(arguments, contents.shape, pick);
}

bool names_float_picture(const std::filesystem::path& output) {
  return extension_of(output) == "exr" || extension_of(output) == "hdr";
}

Bytes float_picture(const Arguments& arguments, const Texture& texture, gl::Device* device) {
  HdrImage image =
      device ? decode_hdr_on_gpu(*device, texture, arguments.level) : decode_hdr(texture, arguments.level);
  if (extension_of(arguments.output) == "hdr") {
    std::vector<std::string> warnings;
    Bytes file = write_radiance(image, warnings);
    std::ranges::for_each(warnings, warnings_about(to_utf8(arguments.output)));
    return file;
  }
  const Description& description = texture.description;
  const bool alpha_is_data = description.alpha ? description.alpha == Alpha::data
                                               : description.role.value_or(Role::colour) != Role::colour;
  // In OpenEXR the colour of a clear texel is light that is added, which only HDR can have meant.
  if (!alpha_is_data && !is_hdr(texture.spec))
    std::ranges::replace_if(
        image.texels, [](const HdrTexel& texel) { return texel[3] == Half{}; }, HdrTexel{});
  return write_exr(std::move(image), alpha_is_data);
}

void write_picture(const Arguments& arguments) {
  const bool floats = names_float_picture(arguments.output);
  const bool deep = arguments.depth == deep_bits;
  if (deep && floats) fail(ErrorKind::usage, "--depth is for a PNG; .exr and .hdr hold floats");
  if (deep && arguments.gpu) fail(ErrorKind::usage, "--gpu decodes to 8 bits; leave it out for --depth 16");
  const Pick pick{arguments.load.face, arguments.load.layer};
  const Contents contents = open_contents(arguments, pick);
  const Texture& texture = contents.images.front();
  const std::string name = to_utf8(arguments.inputs[0]);
  if (is_hdr(texture.spec) && !floats) {
    fail(ErrorKind::unsupported,
         "{}: a PNG cannot hold HDR; write .exr or .hdr, or .ktx2 or .dds for a texture", name);
  }

  std::optional<Offscreen> gpu;
  if (arguments.gpu) gpu.emplace(arguments.device);
  write_file(arguments.output, about(name, [&] {
               if (floats) return float_picture(arguments, texture, gpu ? &gpu->device : nullptr);
               if (deep) return write_png(decode_deep(texture, arguments.level));
               return write_png(gpu ? decode_on_gpu(gpu->device, texture, arguments.level)
                                    : decode(texture, arguments.level));
             }));

  const auto warn = warnings_about(name);
  const Format& format = format_of(texture.spec);
  if (floats && format.exact && format.source_bits >= deep_bits) {
    warn("precision is dropped, from 16 bits a channel to floats of fewer; a PNG at --depth 16 keeps it");
  } else if (!floats && format.exact && format.source_bits > arguments.depth) {
    warn(fmt::format("precision is dropped, from {} bits a channel to {}; --depth 16 keeps it",
                     format.source_bits, arguments.depth));
  }
  if (texture.description.primaries != srgb_primaries) {
    warn(fmt::format(
        "its colour primaries, number {}, are not marked in the picture, which will be shown as sRGB",
        texture.description.primaries));
  }
  say_what_was_picked(arguments, contents.shape, pick);
}

}  // namespace

ExitStatus decode_command(const Arguments& arguments) {
  const Container* container = container_named(extension_of(arguments.output));
  if (const std::string extension = extension_of(arguments.output);
      !container && !extension.empty() && extension != "png" && !names_float_picture(arguments.output)) {
    fail(ErrorKind::usage, "{}: pictures are written as .png, .exr or .hdr, not .{}",
         to_utf8(arguments.output), extension);
  }
  refuse_overwriting_input(arguments.output, arguments);
  container ? move_blocks(arguments, *container) : write_picture(arguments);
  return ExitStatus::done;
}

}  // namespace wavetex::app
