#include "app/viewer/state/reproduce.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <glm/trigonometric.hpp>
#include <string_view>
#include <vector>

#include "app/viewer/state/view_settings.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::app {
namespace {

std::string shell_word(const std::string& word) {
  const bool plain = std::all_of(word.begin(), word.end(), [](unsigned char letter) {
    return (letter < 128 && std::isalnum(letter) != 0) ||
           std::string_view("_-./:=,+").find(static_cast<char>(letter)) != std::string_view::npos;
  });
  return plain ? word : "'" + replace_all(word, "'", "'\\''") + "'";
}

class Words {
 public:
  void add(const std::string& word) { words_.push_back(shell_word(word)); }
  template <class Value>
  void add(const std::string& flag, const Value& value) {
    add(flag);
    add(fmt::format("{}", value));
  }
  void add_size(const std::string& flag, Extent size) {
    add(flag, fmt::format("{}x{}", size.width, size.height));
  }
  [[nodiscard]] std::string line() const { return join(words_, " "); }

 private:
  std::vector<std::string> words_{"wavetex", "view"};
};

void add_streaming(Words& words, const StreamingSettings& settings) {
  for (const auto& input : settings.inputs) words.add(to_utf8(std::filesystem::absolute(input)));
  words.add("-f", settings.gst.text());
  words.add("--stream", stream_format_names[static_cast<int>(settings.format)]);
  if (settings.to_srgb) words.add("--to-srgb");
  if (settings.generated_size) words.add_size("--frame-size", *settings.generated_size);
}

void add_encoding(Words& words, const EncodingSettings& settings) {
  words.add("-f", settings.spec.text());
  if (settings.beside) words.add("-f", settings.beside->text());
  words.add("--route", route_names[static_cast<int>(settings.route)]);
  if (settings.interval != EncodingSettings{}.interval) words.add("--interval", settings.interval);
  if (settings.show_blocks) words.add("--show-blocks");
}

void add_sides(Words& words, const State& state, const Opening& opened) {
  const std::size_t most_files = opened.cast == Cast::pictures ? corridor_stretches : 1;
  for (std::size_t i = 0; i < std::min(opened.files.size(), most_files); ++i)
    words.add(to_utf8(opened.files[i]));
  if (!opened.source.empty()) words.add("--source", to_utf8(opened.source));
  if (opened.load.face != 0) words.add("--face", opened.load.face);
  if (opened.load.layer != 0) words.add("--layer", opened.load.layer);
  const Overrides& overrides = opened.overrides;
  if (overrides.colour_space)
    words.add(overrides.colour_space == ColourSpace::linear ? "--linear" : "--srgb");
  if (overrides.to_srgb) words.add("--to-srgb");
  if (overrides.role) words.add("--role", role_names[static_cast<int>(*overrides.role)]);
  if (overrides.alpha) {
    words.add("--alpha", overrides.alpha == Alpha::cutout
                             ? fmt::format("cutout:{:.3g}", overrides.cutoff)
                             : std::string(alpha_names[static_cast<int>(*overrides.alpha)]));
  }
  for (const auto& [file, kind] : overrides.map_kinds)
    words.add("--map-kind", fmt::format("{}={}", file, kind));
  if (opened.environment && !opened.environment->empty())
    words.add("--environment", to_utf8(*opened.environment));
  if (state.camera.image_alone) words.add("--map", state.camera.image);
  for (int i = 0; i < state.shown_sides(); ++i) words.add("-f", state.sides[i].spec.text());
  words.add("--view", view_mode_names[static_cast<int>(state.mode)]);
  words.add("--filter", filtering_names[static_cast<int>(state.filtering)]);
  if (state.camera.tiled) words.add("--wrap", "repeat");
  if (state.mip != 0) words.add("--first-level", state.mip);
}

void add_light(Words& words, const Camera& camera) {
  const Camera fresh;
  if (camera.light != fresh.light)
    words.add("--light",
              fmt::format("{:.5g},{:.5g}", glm::degrees(camera.light.x), glm::degrees(camera.light.y)));
  if (camera.exposure != fresh.exposure) words.add("--exposure", fmt::format("{:.4g}", camera.exposure));
  if (camera.tone_map != fresh.tone_map)
    words.add("--tone-map", tone_map_names[static_cast<int>(camera.tone_map)]);
  if (camera.solid != fresh.solid) words.add("--solid", solid_names[static_cast<int>(camera.solid)]);
}

}  // namespace

std::string reproducing_command(const State& state, const Opening& opened, Extent window) {
  const SceneInfo& scene = find_scene(state.scene);
  Words words;
  switch (scene.kind) {
    case SceneKind::fixed: add_sides(words, state, opened); break;
    case SceneKind::encoding: add_encoding(words, state.scene_encoding()); break;
    case SceneKind::streaming: add_streaming(words, state.streaming); break;
  }
  words.add("--scene", state.scene);
  add_light(words, state.camera);
  if (scene.animated) words.add("--time", fmt::format("{:.4f}", state.camera.time));
  words.add_size("--size", window);
  for (const std::string& setting : view_settings_of(state, opened)) words.add("--set", setting);
  return words.line();
}

}  // namespace wavetex::app
