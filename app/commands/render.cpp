
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "app/commands/inputs.hpp"
#include "app/commands/lighting_arguments.hpp"
#include "app/commands/live_arguments.hpp"
#include "app/output/messages.hpp"
#include "app/study/frame_error.hpp"
#include "codecs/core/fail.hpp"
#include "renderer/textures/tile_cache.hpp"

namespace wavetex::app {
namespace {

constexpr Extent default_frame{1280, 720};

/// With no `spec`, of the file as it is.
Image draw_fixed(Offscreen& gpu, const Subject& subject, const std::optional<Spec>& spec,
                 const Arguments& arguments) {
  const std::string scene = scene_for(arguments, subject, "tunnel");
  const Camera camera = exposed_for(camera_for(arguments, subject), scene, subject);
  const gl::RenderTarget target(
      arguments.size.value_or(scene == "flat" ? subject.images[camera.image]->image.size() : default_frame));
  const Samplers samplers = upload_subject(gpu.device, subject, spec, arguments, Filtering::trilinear);
  if (samplers[0]->stand_in())
    print_warning(gpu.device.name() + " cannot sample this format, so its decoded picture is drawn");
  if (const std::string fallback = filtering_shortfall(samplers); !fallback.empty()) print_warning(fallback);
  const std::unique_ptr<Scene> drawn = make_scene(scene, gpu.device, subject);
  // In strips, since Windows resets a GPU that one submission keeps busy for two seconds.
  constexpr int most_pixels_at_once = 1 << 23;
  const auto [width, height] = target.size();
  const int rows = most_pixels_at_once / width;
  std::string shortfall;
  glEnable(GL_SCISSOR_TEST);
  for (int top = 0; top < height; top += rows) {
    glScissor(0, top, width, rows);
    drawn->draw(samplers, camera, target);
    glFlush();
    if (const TileCache* cache = drawn->cache_of(samplers); cache && shortfall.empty())
      shortfall = cache->figures().shortfall;
  }
  if (!shortfall.empty()) print_warning(shortfall);
  if (!drawn->shortfall().empty()) print_warning(drawn->shortfall());
  glDisable(GL_SCISSOR_TEST);
  return target.colour().read();
}

/// Prints the frame's figures, and gives the map.
Image draw_flip_error(Offscreen& gpu, const Subject& subject, const std::optional<Spec>& spec,
                      const Arguments& arguments) {
  const SourceImage& source = *subject.images[camera_for(arguments, subject).image];
  if (!spec && !source.has_original) {
    fail(ErrorKind::usage, "{}: --view flip-error has nothing to compare; give {}", source.name,
         source.stored ? "its picture with --source, or a format with -f" : "a format with -f");
  }
  const Spec shown = spec ? *spec : source.stored->spec;
  const Image frame = draw_fixed(gpu, subject, spec, arguments);
  Arguments plain = arguments;
  plain.decoding = {};
  plain.wrap = arguments.sampler_options(shown, Filtering::trilinear).wrap;
  const Image original = draw_fixed(gpu, subject, Spec(), plain);
  // A lit frame has been blended, whatever its maps hold.
  const bool is_blended = is_lit(scene_for(arguments, subject, "tunnel"), subject);
  const Description shown_as = is_blended ? Description{} : source.description;
  FrameError error = frame_error(original, frame, shown_as);
  const Row row{{"input", "Input", subject.name},
                {"format", "Format", shown.text()},
                decimal("frame_psnr", "Frame dB", frame_psnr(original, frame, shown_as), 2),
                decimal("frame_flip", "Frame FLIP", error.mean, 4)};
  print_results({.rows = {row}, .device = gpu.device.name()}, arguments.style());
  return std::move(error.map);
}

Image render_fixed(const Arguments& arguments) {
  const std::vector<Subject> subjects = open_subjects(arguments);
  for (const Subject& opened : subjects) refuse_overwriting_texture(arguments.output, opened);
  if (subjects.size() > 1) print_warning("the scene shows the first file alone");
  const Subject subject =
      arguments.source.empty()
          ? subjects[0]
          : with_source(subjects[0], *load_subject(arguments.source, {}, arguments.overrides).images[0]);
  const std::optional<Spec> spec = arguments.specs.empty() ? std::nullopt : std::optional(arguments.specs[0]);
  warn_of_idle_lighting(arguments, subject, scene_for(arguments, subject, "tunnel"));
  Offscreen gpu(arguments.device);
  return arguments.frame_view == FrameView::flip_error ? draw_flip_error(gpu, subject, spec, arguments)
                                                       : draw_fixed(gpu, subject, spec, arguments);
}

Image draw_once(LiveScene& scene, const Arguments& arguments) {
  const gl::RenderTarget target(arguments.size.value_or(default_frame));
  Camera camera = arguments.camera;
  camera.time = arguments.time;
  scene.draw(camera, target);
  return target.colour().read();
}

Image render_encoding(const Arguments& arguments) {
  const EncodingSettings settings = scene_settings(arguments);
  Offscreen gpu(arguments.device);
  const auto scene = make_encoding_scene(arguments.scene, gpu.device, settings);
  print_notice(scene->compressor().encoder());
  return draw_once(*scene, arguments);
}

Image render_streaming(const Arguments& arguments) {
  const StreamFormat format = stream_format(arguments);
  Offscreen gpu(arguments.device);
  const auto reel = make_reel(
      footage_for(arguments.scene, arguments.inputs, arguments.frame_size, arguments.overrides.to_srgb),
      format, arguments);
  return draw_once(*make_streaming_scene(arguments.scene, gpu.device, reel), arguments);
}

}  // namespace

ExitStatus render_command(const Arguments& arguments) {
  require_png(arguments.output);
  refuse_overwriting_input(arguments.output, arguments);
  const SceneKind kind = arguments.scene.empty() ? SceneKind::fixed : find_scene(arguments.scene).kind;
  if (arguments.frame_view == FrameView::picture && (arguments.json || !arguments.source.empty()))
    fail(ErrorKind::usage, "{} needs --view flip-error", arguments.json ? "--json" : "--source");
  if (arguments.frame_view == FrameView::flip_error && kind != SceneKind::fixed)
    fail(ErrorKind::usage, "--view flip-error needs a scene that takes any format, not {}", arguments.scene);
  save_png(arguments.output, kind == SceneKind::fixed      ? render_fixed(arguments)
                             : kind == SceneKind::encoding ? render_encoding(arguments)
                                                           : render_streaming(arguments));
  return ExitStatus::done;
}

}  // namespace wavetex::app
