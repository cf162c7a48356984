#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "app/devices.hpp"
#include "app/exporting/language.hpp"
#include "app/output/results.hpp"
#include "app/study/budget.hpp"
#include "app/study/simulator/cache_model.hpp"
#include "app/viewer/state/view_mode.hpp"
#include "renderer/live/live_scene.hpp"

namespace wavetex::app {

enum class ExitStatus { done = 0, failed = 1, wrong_usage = 2, no_opengl = 3 };

[[nodiscard]] ExitStatus exit_status_for(ErrorKind kind);

/// Every flag of every command. An empty value leaves the choice to the command.
struct Arguments {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  std::filesystem::path source;
  std::filesystem::path report;
  std::vector<Spec> specs;
  LoadOptions load;
  /// Whether --face or --layer was given, which then picks that one out of a cube map or an array.
  bool picks_face = false;
  bool picks_layer = false;
  Overrides overrides;
  std::optional<ChosenDevice> device;

  std::string scene;
  std::optional<Extent> size;
  double time = 0;
  /// Its light, exposure, tone map and solid.
  Camera camera;
  std::string map;
  std::filesystem::path environment;
  std::optional<ViewMode> view_mode;
  FrameView frame_view = FrameView::picture;
  std::vector<std::string> view_settings;
  std::optional<Filtering> filtering;
  std::optional<Wrap> wrap;
  std::optional<Reconstruction> reconstruction;
  int first_level = 0;
  Decoding decoding;
  bool linear_light = false;

  std::optional<EncodeRoute> route;
  int interval = EncodingSettings{}.interval;
  bool show_blocks = false;
  std::optional<StreamFormat> stream;
  std::optional<Extent> frame_size;
  simulator::Hardware hardware;
  bool large_caches = false;
  ShaderLanguage language = ShaderLanguage::glsl;

  std::string container;
  Budget budget;
  int level = 0;
  int depth = 8;
  int threads = 0;
  bool mips = false;
  bool recursive = false;
  bool gpu = false;
  bool zstd = false;
  bool json = false;
  bool csv = false;

  [[nodiscard]] OutputStyle style() const {
    return json ? OutputStyle::json : csv ? OutputStyle::csv : OutputStyle::table;
  }
  [[nodiscard]] SamplerOptions sampler_options(const Spec& spec, Filtering fallback) const;
};

using Command = ExitStatus (*)(const Arguments& arguments);

ExitStatus view_command(const Arguments& arguments);
ExitStatus render_command(const Arguments& arguments);
ExitStatus encode_command(const Arguments& arguments);
ExitStatus decode_command(const Arguments& arguments);
ExitStatus compare_command(const Arguments& arguments);
ExitStatus pack_command(const Arguments& arguments);
ExitStatus info_command(const Arguments& arguments);
ExitStatus bench_fill_rate_command(const Arguments& arguments);
ExitStatus bench_dynamic_command(const Arguments& arguments);
ExitStatus bench_load_command(const Arguments& arguments);
ExitStatus simulate_command(const Arguments& arguments);
ExitStatus devices_command(const Arguments& arguments);
ExitStatus export_command(const Arguments& arguments);
ExitStatus page_command(const Arguments& arguments);

}  // namespace wavetex::app
