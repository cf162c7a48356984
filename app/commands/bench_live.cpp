// `bench dynamic` and `bench load`.

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "app/commands/inputs.hpp"
#include "app/commands/live_arguments.hpp"
#include "app/output/messages.hpp"
#include "app/study/live_rows.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/hdr.hpp"
#include "renderer/textures/hdr_texels.hpp"
#include "wavetex/files.hpp"

namespace wavetex::app {
namespace {

/// With no `-f`, every format that suits what is drawn, and BC1 by each route.
std::vector<EncodingSettings> settings_to_try(const Arguments& arguments, bool hdr) {
  std::vector<EncodingSettings> all;
  all.reserve(arguments.specs.size());
  for (const Spec& spec : arguments.specs) all.push_back(encoding_settings(arguments, spec));
  if (!all.empty()) return all;
  for (const std::string_view name : dynamic_formats(hdr)) {
    const bool has_every_route = find_format(name).has_fragment_encoder;
    if (has_every_route || is_uncompressed(Spec(name)) || arguments.route != EncodeRoute::fragment)
      all.push_back(encoding_settings(arguments, Spec(name)));
    if (!has_every_route || arguments.route) continue;
    for (const EncodeRoute route : {EncodeRoute::fragment, EncodeRoute::cpu})
      all.push_back({Spec(name), route, arguments.interval});
  }
  return all;
}

Row play_scene(gl::Device& device, const std::string& name, const EncodingSettings& settings,
               const Arguments& arguments) {
  constexpr int frames = 24;
  const gl::RenderTarget target(arguments.size.value_or(Extent{640, 360}));
  const auto scene = make_encoding_scene(name, device, settings);
  print_notice(scene->compressor().encoder());
  for (int frame = 0; frame < frames; ++frame) scene->draw({.time = frame * 0.5}, target);
  return dynamic_row(scene->compressor());
}

/// The picture stands for a render target that is compressed again every `interval` frames.
Row compress_picture(gl::Device& device, const SourceImage& picture, const EncodingSettings& settings) {
  constexpr int updates = 5;
  Compressor compressor(device, settings.spec, settings.route);
  print_notice(compressor.encoder());
  const bool hdr = is_hdr(settings.spec);
  const gl::Texture source = !hdr ? gl::Texture(picture.image)
                             : picture.hdr_levels.empty()
                                 ? hdr_texture(linear_halves(picture.image, picture.colour_space))
                                 : hdr_texture(picture.hdr_levels[0]);
  const gl::Texture target = compressor.make_texture(source.size(), 1);
  for (int frame = 0; frame < updates * settings.interval; ++frame) {
    if (frame % settings.interval == 0) compressor.update(source, target, 0, 1, hdr ? &source : nullptr);
    compressor.count_frame(target, 1);
  }
  return dynamic_row(compressor);
}

/// `bench load` times a fixed list of ways to store a picture, of which only gst has settings.
void check_load_specs(const std::vector<Spec>& specs) {
  const auto is_lossy_gst = [](const Spec& spec) { return stream_format_of(spec) == StreamFormat::gst_gpu; };
  if (std::ranges::count_if(specs, is_lossy_gst) > 1)
    fail(ErrorKind::usage, "bench load times one setting of gst at a time");
  for (const Spec& spec : specs) {
    if (is_lossy_gst(spec)) continue;
    if (!stream_format_of(spec) || (spec != Spec(spec.name()) && !keeps_blocks(spec)))
      fail(ErrorKind::usage,
           "bench load times JPEG, PNG, rgba8, bc1 and gst, not {}; -f sets gst's parameters", spec.text());
    print_warning(fmt::format("-f {} changes nothing: bench load always times it", spec.text()));
  }
}

}  // namespace

ExitStatus bench_dynamic_command(const Arguments& arguments) {
  const std::vector<EncodingSettings> for_pictures = settings_to_try(arguments, false);
  const std::string scene = arguments.scene.empty() ? "crossfade" : arguments.scene;
  const bool plays_scene = arguments.inputs.empty() || !arguments.scene.empty();
  for (const Spec& spec : arguments.specs) {
    if (plays_scene) require_suits_scene(spec, scene);
  }
  Offscreen gpu(arguments.device);
  Results results{.device = gpu.device.name(), .caveats = speed_caveats(gpu.device)};
  const auto add = [&](Field subject, Row row) {
    row.insert(row.begin(), std::move(subject));
    results.rows.push_back(std::move(row));
  };
  for (const auto& input : arguments.inputs) {
    const Subject subject = open_subject(input, arguments);
    for (const EncodingSettings& settings : for_pictures)
      add({"input", "Input", to_utf8(input)}, compress_picture(gpu.device, *subject.images[0], settings));
  }
  if (plays_scene) {
    for (const EncodingSettings& settings : settings_to_try(arguments, draws_in_hdr(scene)))
      add({"scene", "Scene", scene}, play_scene(gpu.device, scene, settings, arguments));
  }
  print_results(results, arguments.style());
  return ExitStatus::done;
}

ExitStatus bench_load_command(const Arguments& arguments) {
  const std::string scene = arguments.scene.empty() ? "panorama" : arguments.scene;
  if (find_scene(scene).kind != SceneKind::streaming)
    fail(ErrorKind::usage, "the scene '{}' loads nothing as it runs; use panorama or gallery", scene);
  check_load_specs(arguments.specs);
  Offscreen gpu(arguments.device);
  // A third of the played panorama's texels, so that it takes seconds.
  const std::optional<Extent> size =
      scene == "panorama" ? arguments.frame_size.value_or(Extent{2048, 1024}) : arguments.frame_size;
  Footage footage = footage_for(scene, arguments.inputs, size, arguments.overrides.to_srgb);
  if (arguments.inputs.empty() && scene == "panorama") footage.count = 2;
  std::vector<std::shared_ptr<const Reel>> reels;
  reels.reserve(stream_format_names.size());
  for (std::size_t i = 0; i < stream_format_names.size(); ++i)
    reels.push_back(make_reel(footage, static_cast<StreamFormat>(i), arguments, i == 0));

  // The formats take turns. The first turn compiles the shaders, and does not count.
  const std::size_t count = reels[0]->files().size();
  const std::size_t batch = scene == "gallery" ? std::min<std::size_t>(count, 16) : 1;
  std::vector<std::vector<LoadFigures>> runs(reels.size());
  for (std::size_t turn = 0; turn <= std::max<std::size_t>(11, count / batch); ++turn) {
    for (std::size_t i = 0; i < reels.size(); ++i) {
      LoadFigures figures;
      with_threads(arguments.threads, [&] {
        (void)load_batch(gpu.device, *reels[i], turn % (count / batch) * batch, batch, figures);
      });
      if (turn > 0) runs[i].push_back(figures);
    }
  }
  Results results{.device = gpu.device.name(), .caveats = speed_caveats(gpu.device)};
  for (std::size_t i = 0; i < reels.size(); ++i)
    results.rows.push_back(load_row(reels[i]->format(), typical(runs[i])));
  results.notes.push_back(fmt::format("For one texture of {}x{}, in batches of {}{}.", reels[0]->size().width,
                                      reels[0]->size().height, batch,
                                      arguments.threads == 1 ? ", on one thread" : ""));
  print_results(results, arguments.style());
  return ExitStatus::done;
}

}  // namespace wavetex::app
