#include "app/viewer/reproduce.hpp"

#include <fmt/core.h>

#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

std::string shell_word(const std::string& word) {
  const bool plain = std::all_of(word.begin(), word.end(), [](unsigned char letter) {
    return (letter < 128 && std::isalnum(letter) != 0) ||
           std::string_view("_-./:=,+").find(static_cast<char>(letter)) != std::string_view::npos;
  });
  return plain ? word : "'" + replace_all(word, "'", "'\\''") + "'";
}

}  // namespace

std::string reproducing_command(const State& state, const Opening& opened) {
  std::vector<std::string> words{"wavetex", "view"};
  const auto add = [&words](std::string_view flag, const auto& value) {
    words.insert(words.end(), {std::string(flag), shell_word(fmt::format("{}", value))});
  };
  if (state.is_live()) {
    const bool streaming = find_scene(state.scene).kind == SceneKind::streaming;
    for (const auto& input : streaming ? state.streaming.inputs : std::vector<std::filesystem::path>())
      words.push_back(shell_word(to_utf8(std::filesystem::absolute(input))));
    add("--scene", state.scene);
    add("-f", (streaming ? state.streaming.gst : state.encoding.spec).text());
    streaming ? add("--stream", stream_format_names[static_cast<int>(state.streaming.format)])
              : add("--route", route_names[static_cast<int>(state.encoding.route)]);
    return join(words, " ");
  }
  if (!opened.files.empty()) words.push_back(shell_word(to_utf8(opened.files[0])));
  if (!opened.source.empty()) add("--source", to_utf8(opened.source));
  if (opened.load.face != 0) add("--face", opened.load.face);
  if (opened.load.layer != 0) add("--layer", opened.load.layer);
  if (opened.colour_space == ColourSpace::linear) words.emplace_back("--linear");
  add("--scene", state.scene);
  add("--view", view_mode_names[static_cast<int>(state.mode)]);
  for (int i = 0; i < state.shown_sides() && !state.sides[0].as_stored; ++i)
    add("-f", state.sides[i].spec.text());
  add("--filter", filtering_names[static_cast<int>(state.filtering)]);
  if (state.sides[0].reconstruction != SamplerOptions{}.reconstruction)
    add("--method", reconstruction_names[static_cast<int>(state.sides[0].reconstruction)]);
  if (state.sides[0].decode_on_load) words.emplace_back("--decode-on-load");
  if (state.camera.tiled) add("--wrap", "repeat");
  if (state.mip != 0) add("--first-level", state.mip);
  if (find_scene(state.scene).animated) add("--time", fmt::format("{:.2f}", state.camera.time));
  return join(words, " ");
}

}  // namespace wavetex::app
