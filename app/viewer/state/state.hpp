#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/exporting/language.hpp"
#include "app/study/budget.hpp"
#include "app/study/simulator/cache_model.hpp"
#include "app/viewer/state/map_format.hpp"
#include "app/viewer/state/notices.hpp"
#include "app/viewer/state/view_mode.hpp"
#include "renderer/live/live_scene.hpp"

// Everything that the user has chosen. Panels edit it, and the workspace's jobs follow it.

namespace wavetex::app {

inline constexpr int side_count = 4;

[[nodiscard]] inline std::string side_letter(int side) { return {static_cast<char>('A' + side)}; }

enum class ChannelView { colour, red, green, blue, alpha, opaque };
enum class Drawer { closed, table, plots, inspect, shader, demo, caches, tiles, maps };
enum class PlotPage { psnr, flip, levels };
enum class Dialog {
  none,
  open,
  open_environment,
  save_texture,
  save_all,
  export_shader,
  save_chart,
  save_screenshot,
  help
};
/// How a live scene is set against the same frame with no compression.
enum class LiveView { alone, wipe, difference };

[[nodiscard]] constexpr LiveView live_view_for(ViewMode mode) {
  return mode == ViewMode::wipe         ? LiveView::wipe
         : mode >= ViewMode::difference ? LiveView::difference
                                        : LiveView::alone;
}

struct SideSettings {
  Spec spec;
  /// Shows the opened file's own blocks, if it has any, in place of `spec`.
  bool as_stored = false;
  Reconstruction reconstruction = SamplerOptions{}.reconstruction;
  Decoding decoding{};
  /// Fine levels left off the GPU, on top of the chosen mip.
  int dropped_levels = 0;
  /// In place of the view's. The fill-rate demo sets it.
  std::optional<Filtering> filtering{};
  /// The maps that have a format of their own, by their positions among the subject's images.
  std::map<int, MapFormat> maps{};
  /// If set, the other maps share its target, and `spec` and `as_stored` do not count.
  std::optional<PackSetting> packing{};
  /// What follows from that. The planner keeps it up to date, and it is null until the maps are surveyed.
  std::shared_ptr<const PackPlan> plan{};

  friend bool operator==(const SideSettings&, const SideSettings&) = default;
};

/// A side always has mips, which share their rate unless `spec` says otherwise.
[[nodiscard]] inline SideSettings side_showing(const Spec& spec) { return {preferring_shared_mips(spec)}; }

struct StreamingSettings {
  StreamFormat format = StreamFormat::gst_gpu;
  Spec gst = default_streamed_spec();
  /// With none, the pictures are generated.
  std::vector<std::filesystem::path> inputs;
  std::optional<Extent> generated_size;
  bool to_srgb = false;

  friend bool operator==(const StreamingSettings&, const StreamingSettings&) = default;
};

struct Opening {
  /// The first is shown. With none, an embedded texture is.
  std::vector<std::filesystem::path> files;
  /// The picture that a texture file was made from.
  std::filesystem::path source;
  LoadOptions load;
  Overrides overrides;
  /// One of `assets::default_textures`, or the material that follows them.
  std::size_t embedded = embedded_material;
  /// Whether the sides and the scene stay as they are, whatever kind of file this is.
  bool keep_sides = false;
  bool keep_scene = false;
  /// What the scene wanted when this was opened.
  Cast cast = Cast::picture;
  /// If `files` is a list that has been turned to put one of them first, where that one stood.
  std::optional<int> position{};
  /// The panorama that lights the scene, or empty for the generated sky. With none, it stays as it is.
  std::optional<std::filesystem::path> environment{};
  /// The map to show alone, as `find_map` takes it; empty for none.
  std::string map{};
  /// How many of the sides the command line gave their formats.
  int asked_sides = 0;
};

/// What the table's pick must keep to.
struct BudgetChoice {
  enum class Limit { gpu_memory, file, psnr, flip };

  Limit limit = Limit::gpu_memory;
  /// For each limit, with sizes in KiB.
  std::array<float, 4> amounts{128, 128, 40, 0.05F};
  Family family = Family::all;
  /// A request to put the text cursor in the amount, which the panel takes.
  bool wants_focus = false;
};

struct State {
  /// A request, which the workspace takes.
  std::optional<Opening> opening;
  std::vector<std::filesystem::path> recent_files;

  std::string scene = "tunnel";
  /// Whether the user has chosen it in this window. Until then, a picture opens on `flat`.
  bool is_scene_chosen = false;
  Camera camera;
  bool paused = false;
  float speed = 1;
  Filtering filtering = Filtering::trilinear;
  bool linear_light = false;
  int mip = 0;

  std::array<SideSettings, side_count> sides{
      side_showing(default_side_specs()[0]), side_showing(default_side_specs()[1]),
      side_showing(default_side_specs()[2]), side_showing(default_side_specs()[3])};
  /// The formats that an HDR picture has displaced.
  std::array<std::optional<Spec>, side_count> specs_for_8_bits{};
  /// The side that keys, the table and the inspector act on, and that the flip view shows.
  int active = 0;
  ViewMode mode = ViewMode::wipe;
  LiveView live_view = LiveView::alone;
  float divider = 0.5F;
  ChannelView channel = ChannelView::colour;
  float gain = 8;
  /// The title of the map that lies over each side that has one; empty for none.
  std::string overlay;
  bool grid = false;
  bool magnifier = false;
  /// Whether the pixels that the tile cache has no tile for yet are tinted.
  bool tint_misses = false;
  /// Whether a cut-out is shown as the alpha test leaves it.
  bool alpha_test = true;
  /// Whether the sides' controls set the format of `camera.image` alone. That map, or that face of a sky, is
  /// also what the figures, the inspector and Save are about.
  bool edits_one_map = false;

  EncodingSettings encoding;
  /// For the scene that draws in HDR.
  EncodingSettings hdr_encoding{.spec = default_dynamic_hdr_spec(), .beside = default_dynamic_spec()};
  StreamingSettings streaming;
  simulator::Hardware hardware;
  BudgetChoice budget;

  ShaderLanguage export_language = ShaderLanguage::glsl;

  bool headline = true;
  bool all_figures = false;
  bool file_list = false;
  Drawer drawer = Drawer::closed;
  PlotPage plot = PlotPage::psnr;
  Dialog dialog = Dialog::none;
  Notices notices;
  /// Where the next frame is saved, if anywhere.
  std::filesystem::path screenshot;
  bool quit = false;

  /// Whether the scene makes or loads its own textures, and so has no sides.
  [[nodiscard]] bool is_live() const { return find_scene(scene).kind != SceneKind::fixed; }
  [[nodiscard]] EncodingSettings& scene_encoding() { return draws_in_hdr(scene) ? hdr_encoding : encoding; }
  [[nodiscard]] const EncodingSettings& scene_encoding() const {
    return draws_in_hdr(scene) ? hdr_encoding : encoding;
  }
  [[nodiscard]] int shown_sides() const { return mode == ViewMode::four_up ? side_count : 2; }
  [[nodiscard]] bool amplifies_error() const {
    return is_live() ? live_view == LiveView::difference
                     : mode == ViewMode::difference || mode == ViewMode::heat_map;
  }
  [[nodiscard]] bool shows_error() const { return amplifies_error() || mode == ViewMode::flip_error; }
};

}  // namespace wavetex::app
