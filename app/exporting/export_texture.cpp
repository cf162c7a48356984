#include "app/exporting/export_texture.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "app/exporting/export_folder.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

/// OpenGL's names for the formats that an export may use.
std::string_view opengl_name(GLenum format) {
#define NAMED(name) \
  std::pair<GLenum, std::string_view> { name, #name }
  constexpr std::array names{NAMED(GL_R8),
                             NAMED(GL_RGBA8),
                             NAMED(GL_SRGB8_ALPHA8),
                             NAMED(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT),
                             NAMED(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT),
                             NAMED(GL_COMPRESSED_RGBA_BPTC_UNORM),
                             NAMED(GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM),
                             NAMED(GL_COMPRESSED_RGBA_ASTC_4x4_KHR),
                             NAMED(GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4_KHR),
                             NAMED(GL_RG8),
                             NAMED(GL_R8_SNORM),
                             NAMED(GL_RG8_SNORM),
                             NAMED(GL_COMPRESSED_SIGNED_RED_RGTC1),
                             NAMED(GL_COMPRESSED_SIGNED_RG_RGTC2),
                             NAMED(GL_R32UI),
                             NAMED(GL_RG32UI),
                             NAMED(GL_RGBA32UI),
                             NAMED(GL_COMPRESSED_RGBA_S3TC_DXT1_EXT),
                             NAMED(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT),
                             NAMED(GL_COMPRESSED_RED_RGTC1),
                             NAMED(GL_COMPRESSED_RG_RGTC2)};
#undef NAMED
  const auto found = std::ranges::find(names, format, &std::pair<GLenum, std::string_view>::first);
  return found == names.end() ? "" : found->second;
}

/// A GLSL identifier made from a file's name.
std::string identifier_for(const std::filesystem::path& file) {
  std::string name;
  for (const char letter : to_lower(to_utf8(file.stem()))) {
    const bool kept = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
    if (kept || (!name.empty() && name.back() != '_')) name += kept ? letter : '_';
  }
  name.resize(std::min<std::size_t>(name.size(), 64));
  if (name.ends_with('_')) name.pop_back();
  return name.empty()                                        ? "texture"
         : name[0] <= '9' || (name + "_").starts_with("gl_") ? "texture_" + name
                                                             : name;
}

/// The input's stem. JSON must be able to name the files, so one that is not UTF-8 is escaped.
std::string stem_for(const std::filesystem::path& file) {
  std::string stem = to_utf8(file.stem());
  if (Json::parse(Json(stem).dump(-1, ' ', false, Json::error_handler_t::ignore)) == stem) return stem;
  std::string escaped;
  for (const char letter : stem) {
    const auto byte = static_cast<std::uint8_t>(letter);
    escaped += byte < 0x80 ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return escaped;
}

Json write_resource(const SamplerResource& resource, std::size_t binding, const ExportFolder& folder) {
  Json entry{{"uniform", folder.identifier + "_" + resource.name},
             {"binding", binding},
             {"type", resource.is_buffer()       ? "usamplerBuffer"
                      : holds_integers(resource) ? "usampler2D"
                                                 : "sampler2D"}};
  entry.update(format_keys(resource.format, resource.srgb));
  ByteWriter bytes;
  for (int level = 0; level < std::ssize(resource.levels); ++level) {
    const Extent size = level_extent(resource.size, level);
    if (!resource.is_buffer())
      entry["levels"].push_back({{"width", size.width},
                                 {"height", size.height},
                                 {"offset", bytes.size()},
                                 {"bytes", resource.levels[level].size()}});
    bytes.append(resource.levels[level]);
  }
  entry["bytes"] = bytes.size();
  if (!resource.is_buffer()) {
    entry["filter"] = filtering_names[static_cast<int>(resource.filtering)];
    entry["wrap"] = wrap_names[static_cast<int>(resource.wrap)];
  }
  entry["file"] = folder.write("." + resource.name + ".bin", bytes.view());
  return entry;
}

std::string shader_text(const SamplerPlan& plan, const Spec& spec, const std::string& name,
                        const std::string& signature, ShaderLanguage language) {
  constexpr std::array dialects{"GLSL 4.50 for OpenGL or Vulkan", "GLSL ES 3.00", "HLSL for Shader Model 5"};
  const std::string heading = fmt::format(
      "// Samples a texture of the format {}, in {}. Its .json file says what to bind.\n//   {}\n\n",
      spec.name(), dialects[static_cast<int>(language)], signature);
  if (language != ShaderLanguage::glsl) return heading + translated_source(plan, name + "_", language);
  return heading + fmt::format("#ifndef {0}_BINDING\n#define {0}_BINDING 0\n#endif\n", name) +
         plan.source(name + "_", name + "_BINDING", Constants::compiled_in);
}

}  // namespace

std::string ExportFolder::write(std::string_view ending, ByteSpan bytes) const {
  std::string name = stem + std::string(ending);
  write_file(path / from_utf8(name), bytes);
  return name;
}

Json format_keys(const GpuFormat& format, bool srgb) {
  const GLenum number = srgb ? format.opengl.srgb : format.opengl.linear;
  return {{"opengl_format", opengl_name(number)},
          {"opengl_format_value", number},
          {"dxgi_format_value", srgb ? format.dxgi.srgb : format.dxgi.linear},
          {"vulkan_format", "VK_FORMAT_" + (srgb ? replace_all(format.name, "UNORM", "SRGB") : format.name)}};
}

fs::path export_texture(const Texture& texture, const SamplerOptions& options, ShaderLanguage language,
                        const fs::path& file_name, const fs::path& output) {
  const bool is_glsl = language == ShaderLanguage::glsl;
  if (!is_glsl && options.decoding.when != Decode::sample)
    fail(ErrorKind::usage,
         "the compute shaders that decode on load or into a cache are written in glsl alone");
  const PreparedTexture prepared = prepare(texture, options, {});
  if (!prepared.plan.decodes_in_shader) {
    fail(ErrorKind::unsupported,
         "{} is sampled by the GPU itself and needs no shader; `wavetex decode` moves its blocks to a "
         ".ktx2 or .dds file",
         texture.spec.name());
  }
  const SamplerPlan plan =
      is_glsl ? prepared.plan : portable_plan(texture, prepared.options.for_plan(), language);
  const ExportFolder folder{output, stem_for(file_name), identifier_for(file_name)};
  const std::string& name = folder.identifier;
  const std::string signature = fmt::format("{0}4 {1}_sample({0}2 uv, {0}2 ddx, {0}2 ddy)",
                                            language == ShaderLanguage::hlsl ? "float" : "vec", name);
  const std::string shader = shader_text(plan, texture.spec, name, signature, language);
  const std::string key(language_names[static_cast<int>(language)]);
  Json description{
      {"version", 1},
      {"format", texture.spec.text()},
      {"width", texture.size.width},
      {"height", texture.size.height},
      {"levels", texture.levels.size()},
      {"colour_space", texture.colour_space == ColourSpace::srgb ? "srgb" : "linear"},
      {"filter", filtering_names[static_cast<int>(std::min(options.filtering, Filtering::trilinear))]},
      {"wrap", wrap_names[static_cast<int>(options.wrap)]},
      {key, folder.stem + "." + key},
      {"function", name + "_sample"},
      {"signature", signature},
      {"first_binding_macro", name + "_BINDING"},
      {"fetches", plan.fetches},
      {"linear_light", plan.linear_light}};
  if (!is_glsl) description.erase("first_binding_macro");
  const Description& texels = texture.description;
  if (texels.role) description["role"] = role_names[static_cast<int>(*texels.role)];
  // The function gives straight alpha, however it is stored.
  if (texels.alpha)
    description["alpha"] =
        alpha_names[static_cast<int>(texels.alpha == Alpha::premultiplied ? Alpha::opacity : *texels.alpha)];
  if (texels.alpha == Alpha::cutout) description["alpha_cutoff"] = texels.cutoff;
  description["primaries"] = texels.primaries;
  make_folder(output);
  for (std::size_t i = 0; i < plan.resources.size(); ++i)
    description["resources"].push_back(write_resource(plan.resources[i], i, folder));
  description.update(export_decoders(prepared, folder));
  (void)folder.write("." + key, bytes_of(shader));
  return output / from_utf8(folder.write(".json", bytes_of(description.dump(2) + '\n')));
}

}  // namespace wavetex::app
