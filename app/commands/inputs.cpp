#include "app/commands/inputs.hpp"

#include <memory>
#include <system_error>

#include "app/commands/lighting_arguments.hpp"
#include "app/output/messages.hpp"
#include "assets/hdr_source.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/pictures.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::app {
namespace {

void refuse_same_file(const std::filesystem::path& output, const std::filesystem::path& input) {
  std::error_code ignored;
  if (std::filesystem::equivalent(input, output, ignored))
    fail(ErrorKind::usage, "{}: the output is also an input; choose another name", to_utf8(output));
}

}  // namespace

ExitStatus exit_status_for(ErrorKind kind) {
  return kind == ErrorKind::usage      ? ExitStatus::wrong_usage
         : kind == ErrorKind::graphics ? ExitStatus::no_opengl
                                       : ExitStatus::failed;
}

SamplerOptions Arguments::sampler_options(const Spec& spec, Filtering fallback) const {
  const bool has_edges = !scene.empty() && find_scene(scene).cast == Cast::cube;
  return {filtering.value_or(fallback),
          wrap.value_or(has_edges ? Wrap::clamp : stored_wrap(spec)),
          first_level,
          reconstruction.value_or(SamplerOptions{}.reconstruction),
          decoding,
          linear_light};
}

Subject open_subject(const std::filesystem::path& path, const Arguments& arguments) {
  Subject subject = load_subject(path, arguments.load, arguments.overrides);
  for (const std::string& warning : subject.warnings) print_warning(warning);
  return subject;
}

void require_asked_alpha(const Arguments& arguments) {
  for (const Spec& spec : arguments.specs)
    require_holds_alpha(spec, arguments.overrides.alpha.value_or(Alpha::none));
}

std::vector<Spec> specs_to_try(const SourceImage& source, const Arguments& arguments) {
  if (!arguments.specs.empty()) return arguments.specs;
  std::vector<Spec> specs = suitable_specs(source.image, source.described());
  std::erase_if(specs, [&](const Spec& spec) {
    return !holds_alpha(spec, arguments.overrides.alpha.value_or(Alpha::none)) ||
           !belongs_to(spec, arguments.budget.family);
  });
  return specs;
}

std::vector<Subject> open_subjects(const Arguments& arguments) {
  require_asked_alpha(arguments);
  std::vector<Subject> subjects;
  const Cast cast = arguments.scene.empty() ? Cast::picture : find_scene(arguments.scene).cast;
  const auto open = [&](std::span<const std::filesystem::path> files) {
    subjects.push_back(load_cast(cast, files, arguments.load, arguments.overrides));
    for (const std::string& warning : subjects.back().warnings) print_warning(warning);
  };
  if (cast == Cast::pictures || arguments.inputs.empty()) {
    open(arguments.inputs);
  } else {
    for (const auto& path : arguments.inputs) open({&path, 1});
  }
  warn_of_idle_map_kinds(arguments, subjects);
  add_environment(subjects, arguments);
  return subjects;
}

std::string scene_for(const Arguments& arguments, const Subject& subject, std::string_view fallback) {
  return !arguments.scene.empty()
             ? arguments.scene
             : std::string(subject.model || is_loose_material(subject) ? "model" : fallback);
}

Samplers upload_subject(gl::Device& device, const Subject& subject, const std::optional<Spec>& spec,
                        const Arguments& arguments, Filtering fallback) {
  Spec wanted = spec.value_or(Spec());
  if (arguments.wrap == Wrap::clamp && format_of(wanted).has("wrap") && !wanted.given("wrap"))
    wanted = wanted.with("wrap", "clamp");
  Samplers samplers;
  for (const auto& source : subject.images) {
    const EncodeOptions options = source->described(
        {.mips = uses_mips(arguments.filtering.value_or(fallback)) || arguments.first_level > 0,
         .on_warning = warnings_about(source->name)});
    about(source->name, [&] {
      const auto texture = !spec && source->stored
                               ? source->stored
                               : std::make_shared<Texture>(encode_to_show(
                                     *source, format_for_map(wanted, *source, subject), options));
      samplers.push_back(upload(device, *texture, arguments.sampler_options(texture->spec, fallback)));
    });
  }
  return samplers;
}

void refuse_overwriting_input(const std::filesystem::path& output, const Arguments& arguments) {
  refuse_same_file(output, arguments.source);
  refuse_same_file(output, arguments.environment);
  for (const auto& input : arguments.inputs) {
    refuse_same_file(output, input);
    if (has_picture_extension(output)) refuse_same_file(output, input / output.filename());
  }
}

void refuse_overwriting_texture(const std::filesystem::path& output, const Subject& subject) {
  if (!subject.model && subject.materials.empty()) return;
  for (const auto& source : subject.images) refuse_same_file(output, from_utf8(source->name));
  for (const auto& file : subject.files) refuse_same_file(output, file);
}

void require_png(const std::filesystem::path& output) {
  if (const std::string extension = extension_of(output); !extension.empty() && extension != "png") {
    fail(ErrorKind::usage, "{}: pictures are written as .png, not .{}", to_utf8(output), extension);
  }
}

}  // namespace wavetex::app
