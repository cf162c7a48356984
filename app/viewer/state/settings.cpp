#include "app/viewer/state/settings.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <exception>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "app/output/messages.hpp"
#include "app/platform.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/formats/registry.hpp"

namespace wavetex::app {
namespace {

using nlohmann::json;

std::filesystem::path settings_file() {
  const std::filesystem::path folder = platform::configuration_folder();
  return folder.empty() ? folder : folder / "wavetex" / "settings.json";
}

template <class Enum, std::size_t N>
void read_choice(const json& settings, const char* key, const std::array<std::string_view, N>& names,
                 Enum& value) {
  const auto found = std::find(names.begin(), names.end(), settings.value(key, std::string()));
  if (found != names.end()) value = static_cast<Enum>(found - names.begin());
}

State with_settings(State state, const json& settings) {
  const auto formats = settings.value("formats", std::vector<std::string>());
  for (std::size_t i = 0; i < std::min(formats.size(), state.sides.size()); ++i) {
    require_encoder(Spec(formats[i]));
    state.sides[i] = side_showing(Spec(formats[i]));
  }
  for (const std::string& file : settings.value("recent_files", std::vector<std::string>()))
    state.recent_files.push_back(from_utf8(file));
  if (const SceneInfo& scene = find_scene(settings.value("scene", state.scene));
      scene.kind == SceneKind::fixed)
    state.scene = scene.name;
  read_choice(settings, "view", view_mode_names, state.mode);
  read_choice(settings, "filter", filtering_names, state.filtering);
  state.gain = std::clamp(settings.value("gain", state.gain), 1.0F, 64.0F);
  state.grid = settings.value("grid", state.grid);
  state.headline = settings.value("headline", state.headline);
  state.all_figures = settings.value("all_figures", state.all_figures);
  return state;
}

}  // namespace

void load_settings(State& state) {
  const std::filesystem::path file = settings_file();
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) return;
  try {
    state = with_settings(state, json::parse(text_of(read_file(file))));
  } catch (const std::exception&) {
    state.notices.error(to_utf8(file) + ": the settings are damaged, and were ignored");
  }
}

void save_settings(const State& state) {
  const std::filesystem::path file = settings_file();
  if (file.empty()) return;
  json settings{{"scene", state.scene},
                {"view", view_mode_names[static_cast<int>(state.mode)]},
                {"filter", filtering_names[static_cast<int>(state.filtering)]},
                {"gain", state.gain},
                {"grid", state.grid},
                {"headline", state.headline},
                {"all_figures", state.all_figures}};
  for (int i = 0; i < side_count; ++i)
    settings["formats"].push_back(state.specs_for_8_bits[i].value_or(state.sides[i].spec).text());
  for (const auto& recent : state.recent_files) settings["recent_files"].push_back(to_utf8(recent));
  try {
    make_folder(file.parent_path());
    write_file(file, bytes_of(settings.dump(2, ' ', false, json::error_handler_t::replace) + '\n'));
  } catch (const Error& error) {
    print_warning(error.what());
  }
}

}  // namespace wavetex::app
