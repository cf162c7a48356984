#include <filesystem>
#include <string>
#include <system_error>
#include <utility>

#include "app/commands/live_arguments.hpp"
#include "app/output/messages.hpp"
#include "app/viewer/state/settings.hpp"
#include "app/viewer/state/view_settings.hpp"
#include "app/viewer/viewer.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"

namespace wavetex::app {

ExitStatus view_command(const Arguments& arguments) {
  if (arguments.specs.size() > side_count)
    fail(ErrorKind::usage, "the viewer has {} sides, but {} formats were given", side_count,
         arguments.specs.size());
  for (const auto& input : arguments.inputs) {
    std::error_code ignored;
    if (!std::filesystem::exists(input, ignored))
      fail(ErrorKind::io, "{}: cannot open: No such file or directory", to_utf8(input));
  }
  State state;
  load_settings(state);
  const SceneKind kind = arguments.scene.empty() ? SceneKind::fixed : find_scene(arguments.scene).kind;
  state.encoding = encoding_settings(arguments, state.encoding.spec);
  if (kind == SceneKind::encoding) {
    EncodingSettings& settings = draws_in_hdr(arguments.scene) ? state.hdr_encoding : state.encoding;
    EncodingSettings asked = scene_settings(arguments);
    if (arguments.specs.empty() && asked.spec == settings.spec) asked.beside = settings.beside;
    settings = std::move(asked);
  }
  if (kind == SceneKind::streaming)
    state.streaming = {stream_format(arguments), gst_spec(arguments), arguments.inputs, arguments.frame_size,
                       arguments.overrides.to_srgb};
  for (std::size_t i = 0; kind == SceneKind::fixed && i < arguments.specs.size(); ++i)
    state.sides[i] = side_showing(arguments.specs[i]);
  if (arguments.scene == "corridor" && arguments.specs.size() < 2) state.sides[1] = {corridor_rival_spec()};
  for (SideSettings& side : state.sides) {
    side.reconstruction = arguments.reconstruction.value_or(side.reconstruction);
    side.decoding = arguments.decoding;
  }
  state.is_scene_chosen = !arguments.scene.empty();
  // The last window's scene is for the embedded assets.
  if (state.is_scene_chosen || !arguments.inputs.empty())
    state.scene = state.is_scene_chosen ? arguments.scene : "flat";
  if (kind != SceneKind::fixed && arguments.view_mode) state.live_view = live_view_for(*arguments.view_mode);
  state.mode = arguments.view_mode.value_or(arguments.specs.size() > 2 ? ViewMode::four_up : state.mode);
  state.filtering = arguments.filtering.value_or(state.filtering);
  state.linear_light = arguments.linear_light;
  state.camera.light = arguments.camera.light;
  state.camera.exposure = arguments.camera.exposure;
  state.camera.tone_map = arguments.camera.tone_map;
  state.camera.solid = arguments.camera.solid;
  state.camera.time = arguments.time;
  state.camera.tiled = arguments.wrap == Wrap::repeat;
  state.mip = arguments.first_level;
  Opening opening{arguments.inputs,  arguments.source,         arguments.load,          arguments.overrides,
                  embedded_material, !arguments.specs.empty(), !arguments.scene.empty()};
  opening.environment = arguments.environment;
  opening.map = arguments.map;
  opening.asked_sides = kind == SceneKind::fixed ? static_cast<int>(arguments.specs.size()) : 0;
  if (kind == SceneKind::streaming) opening = {};
  for (const std::string& setting : arguments.view_settings) apply_view_setting(setting, state, opening);
  state.opening = std::move(opening);
  run_viewer(std::move(state), arguments.size);
  return ExitStatus::done;
}

}  // namespace wavetex::app
