#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <span>
#include <string>
#include <system_error>
#include <vector>

#include "app/commands/inputs.hpp"
#include "app/commands/sources.hpp"
#include "app/output/messages.hpp"
#include "assets/asset.hpp"
#include "assets/manifest.hpp"
#include "assets/models/material_folder.hpp"
#include "assets/models/model.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

/// Null if nothing says.
template <class Enum, std::size_t Count>
Field named(std::string key, std::string heading, std::optional<Enum> value,
            const std::array<std::string_view, Count>& names) {
  Field field{std::move(key), std::move(heading)};
  if (value) field.value = std::string(names[static_cast<std::size_t>(*value)]);
  return field;
}

/// Decodes one map at a time.
void describe_model(const fs::path& path, const Arguments& arguments, Results& results) {
  Asset asset = read_model(path);
  std::size_t textures = 0;
  for (int i = 0; i < std::ssize(asset.maps); ++i) {
    try {
      const SourceImage map = load_map(asset.maps[i], arguments.overrides, asset.warnings);
      results.maps.push_back({{"model", "", asset.name},
                              {"input", "Map", map.name},
                              {"uses", "Use", uses_of(i, asset.materials)},
                              whole("width", "Width", map.image.width()),
                              whole("height", "Height", map.image.height()),
                              named("role", "Role", map.description.role, role_names),
                              named("alpha", "Alpha", map.description.alpha, alpha_names),
                              size_in_bytes("file_bytes", "File", map.file_bytes)});
      ++textures;
    } catch (const Error& error) {
      asset.warnings.emplace_back(error.what());
    }
  }
  for (const std::string& warning : asset.warnings) print_warning(warning);
  const Model& model = *asset.model;
  const Counts counts =
      model.in_file.value_or(Counts{model.triangles(), model.positions.size(), asset.materials.size()});
  results.rows.push_back({{"input", "Input", asset.name},
                          {"format", "Format", model.format},
                          whole("triangles", "Triangles", counts.triangles),
                          whole("vertices", "Vertices", counts.vertices),
                          whole("materials", "Materials", counts.materials),
                          whole("textures", "Textures", textures),
                          size_in_bytes("file_bytes", "File", model.file_bytes)});
}

/// Adds to the row of a folder's file what the folder's materials make of it.
void add_uses(Row& row, const fs::path& file, const Asset& folder) {
  const auto found = std::ranges::find(folder.maps, file, &MapFile::path);
  if (found == folder.maps.end()) return;
  const auto image = static_cast<int>(found - folder.maps.begin());
  std::vector<std::string_view> users;
  for (const Material& material : folder.materials) {
    if (!uses_of(image, {&material, 1}).empty()) users.emplace_back(material.name);
  }
  row.push_back({"material", folder.materials.size() > 1 ? "Material" : "", join(users, ", ")});
  row.push_back({"uses", "Use", users.empty() ? "none" : uses_of(image, folder.materials)});
}

std::string values_fact(const HdrImage& image) {
  float lowest = HUGE_VALF;
  float highest = -HUGE_VALF;
  std::size_t not_numbers = 0;
  std::size_t infinite = 0;
  for (const std::array<Half, 4>& texel : image.texels) {
    for (const Half channel : std::span(texel).first<3>()) {
      if (const float value = to_float(channel); std::isfinite(value)) {
        lowest = std::min(lowest, value);
        highest = std::max(highest, value);
      } else {
        ++(std::isnan(value) ? not_numbers : infinite);
      }
    }
  }
  std::vector<std::string> parts;
  if (lowest <= highest) parts.push_back(fmt::format("{:.5g} to {:.5g}", lowest, highest));
  if (not_numbers > 0) parts.push_back(fmt::format("{} NaN", not_numbers));
  if (infinite > 0) parts.push_back(fmt::format("{} infinite", infinite));
  return "Values: " + join(parts, "; ");
}

void describe_texture(const fs::path& path, const Arguments& arguments, bool with_facts, Results& results) {
  const std::string name = to_utf8(path);
  // The subject has what the file's name and content say, besides its marks.
  const Subject subject = open_subject(path, arguments);
  Description description = subject.images[0]->description;
  const Bytes file = read_file(path);
  const StoredTexture stored = about(name, [&] { return read_texture(file, arguments.load); });
  const Texture& texture = stored.texture;
  const Container* container = container_of(file);
  // The subject's picture is decoded, so its alpha is straight whatever the file's is.
  if (texture.description.alpha == Alpha::premultiplied) description.alpha = Alpha::premultiplied;
  const ColourSpace colour_space =
      container || is_hdr(texture.spec) ? texture.colour_space : subject.images[0]->colour_space;
  results.rows.push_back(
      {{"input", "Input", name},
       {"container", "Container", std::string(container ? container->name : "picture")},
       {"format", "Format", texture.spec.text()},
       whole("width", "Width", texture.size.width),
       whole("height", "Height", texture.size.height),
       whole("levels", "Levels", texture.levels.size()),
       whole("faces", stored.faces > 1 ? "Faces" : "", stored.faces),
       whole("layers", stored.layers > 1 ? "Layers" : "", stored.layers),
       {"colour_space", "Colour", colour_space == ColourSpace::srgb ? "srgb" : "linear"},
       {"range", is_hdr(texture.spec) ? "Range" : "", is_hdr(texture.spec) ? "hdr" : "ldr"},
       named("role", "Role", description.role, role_names),
       named("alpha", "Alpha", description.alpha, alpha_names),
       size_in_bytes("file_bytes", "File", file.size()),
       size_in_bytes("gpu_bytes", "GPU memory", gpu_bytes(texture)),
       decimal("bpp", "bpp", bits_per_texel(texture.levels[0].size(), texture.size), 3)});
  if (!with_facts) return;
  if (is_hdr(texture.spec)) results.notes.push_back(values_fact(decode_hdr(texture)));
  if (stored.is_volume) results.notes.emplace_back("Shape: a volume, whose slices are its layers");
  if (const Swizzle& swizzle = texture.description.swizzle; swizzle != no_swizzle)
    results.notes.push_back("Swizzle: " + std::string(swizzle.begin(), swizzle.end()));
  if (const std::string& profile = subject.images[0]->foreign_profile; !profile.empty())
    results.notes.push_back("Profile: " + profile);
  if (texture.description.primaries != Description{}.primaries)
    results.notes.push_back(fmt::format("Primaries: {}", texture.description.primaries));
  const Format& format = format_of(texture.spec);
  if (!format.inspect) return;
  const Inspection inspection = about(name, [&] { return format.inspect(texture); });
  for (const Fact& fact : inspection.facts) results.notes.push_back(fact.label + ": " + fact.value);
}

/// A row for each texture of the asset that --layer picks, beside its original if that is there.
void describe_pack(const Subject& subject, bool with_facts, Results& results) {
  std::size_t total = 0;
  for (int i = 0; i < std::ssize(subject.images); ++i) {
    const SourceImage& map = *subject.images[i];
    const Texture& texture = *map.stored;
    Row& row = results.rows.emplace_back(
        Row{{"input", "Input", map.name},
            {"format", "Format", texture.spec.text()},
            {"uses", subject.materials.empty() ? "" : "Use", uses_of(i, subject.materials)},
            whole("width", "Width", texture.size.width),
            whole("height", "Height", texture.size.height),
            whole("levels", "Levels", texture.levels.size()),
            named("role", "Role", map.description.role, role_names),
            named("alpha", "Alpha", map.description.alpha, alpha_names),
            size_in_bytes("file_bytes", "File", map.file_bytes),
            size_in_bytes("gpu_bytes", "GPU memory", gpu_bytes(texture))});
    if (map.has_original) {
      const Trial trial = stored_outcome(map).trial;
      row.push_back(decimal("psnr", "PSNR dB", trial.fidelity.psnr, 2));
      row.push_back(decimal("mips_psnr", "Mips dB", trial.on_screen().psnr, 2));
    }
    const auto is_twin = [&](const auto& other) { return other->stored == map.stored; };
    const auto& first = *std::ranges::find_if(subject.images, is_twin);
    if (first.get() == &map) total += gpu_bytes(texture);
    if (first.get() != &map) mark_as_shared(row, first->name);
  }
  if (with_facts)
    results.notes.push_back("Total: " + byte_count_text(static_cast<double>(total)) + " of GPU memory");
}

/// The files of a folder that can be described. Each other file or folder in it is named in a warning.
std::vector<fs::path> files_to_describe(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const fs::path& file : list_files(folder)) {
    if (has_picture_extension(file) || container_named(extension_of(file)) || is_model_file(file) ||
        is_texture_file(file)) {
      files.push_back(file);
    } else {
      print_warning(to_utf8(file) + ": passed over, as it is not a picture, a texture or a model");
    }
  }
  std::vector<fs::path> folders;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.is_directory(ignored) && !to_utf8(entry.path().filename()).starts_with('.'))
      folders.push_back(entry.path());
  }
  std::ranges::sort(folders);
  for (const fs::path& inner : folders) print_warning(to_utf8(inner) + ": passed over, as it is a folder");
  if (files.empty())
    fail(ErrorKind::io, "{}: the folder holds no picture, texture or model", to_utf8(folder));
  return files;
}

void describe(const fs::path& path, const Arguments& arguments, bool with_facts, Results& results) {
  if (is_manifest_file(path)) return describe_pack(open_subject(path, arguments), with_facts, results);
  if (is_model_file(path)) return describe_model(path, arguments, results);
  describe_texture(path, arguments, with_facts, results);
}

}  // namespace

ExitStatus info_command(const Arguments& arguments) {
  Results results;
  ExitStatus status = ExitStatus::done;
  // One bad file among many does not stop the rest.
  const auto attempt = [&](bool alone, const auto& work) {
    try {
      work();
    } catch (const Error& error) {
      if (alone) throw;
      print_error(error.what());
      status = ExitStatus::failed;
    }
  };
  const bool alone = arguments.inputs.size() == 1;
  for (const fs::path& input : arguments.inputs) {
    attempt(alone, [&] {
      std::error_code ignored;
      if (!fs::is_directory(input, ignored))
        return describe(input, arguments, alone && !arguments.json, results);
      const std::vector<fs::path> files = files_to_describe(input);
      const std::optional<Asset> materials = read_material_folder(input, arguments.overrides);
      for (const fs::path& file : files) {
        attempt(false, [&] {
          describe(file, arguments, false, results);
          if (materials) add_uses(results.rows.back(), file, *materials);
        });
      }
    });
  }
  print_results(results, arguments.style());
  return status;
}

}  // namespace wavetex::app
