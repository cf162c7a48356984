#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <utility>
#include <vector>

#include "app/viewer/jobs/cache_study.hpp"
#include "app/viewer/jobs/document.hpp"
#include "app/viewer/jobs/matcher.hpp"
#include "app/viewer/jobs/pack_planner.hpp"
#include "app/viewer/jobs/survey.hpp"
#include "app/viewer/meter/demo.hpp"
#include "app/viewer/stage/flat_view.hpp"
#include "app/viewer/stage/live_stage.hpp"
#include "app/viewer/stage/stage.hpp"

namespace wavetex::app {

/// A Save that waits for a side's texture to be finished.
struct PendingSave {
  std::filesystem::path path;
  int side = 0;
  /// With none, all of them are saved, and `path` is their folder.
  std::optional<int> image;
};

/// The state, and everything that follows from it.
struct Workspace {
  State state;
  gl::Device device;
  UploadContext uploads;
  Document document;
  std::array<Side, side_count> sides;
  Side original{false};
  Side baseline{false};
  Stage stage{device};
  FillMonitor monitor{device};
  Survey survey{device, monitor};
  Demo demo;
  LiveStage live{device};
  CacheStudy caches;
  Matcher matcher;
  PackPlanner planner;
  /// For saving files.
  Worker errands;
  /// Its side keeps the setting that it had at the Save, until the file is on its way.
  std::optional<PendingSave> pending_save;
  /// The size of one side's picture.
  Extent pane{1, 1};
  /// The zoom that "one texel a pixel" set. Until the user zooms away, it follows the pane, the mip and the
  /// file.
  std::optional<double> held_zoom;

  explicit Workspace(State start) : state(std::move(start)) {}

  /// Starts the jobs that the state calls for, and takes their results. True if anything changed.
  bool follow_state();
  /// Draws the sides and takes the live measurements. True if it should be called again soon.
  bool draw(double seconds_passed);

  /// The view panel calls this in every frame.
  void set_pane(Extent size);

  /// Those that the user may cancel. The helpers are quick, and the other figures depend on them.
  [[nodiscard]] std::vector<Worker*> cancellable_workers();
  [[nodiscard]] std::vector<Worker*> workers();
  [[nodiscard]] bool is_busy();
  [[nodiscard]] bool is_animating();
  [[nodiscard]] bool is_tuning() const;
  [[nodiscard]] bool is_previewing() const;
  [[nodiscard]] bool awaits_first_picture() const;
  [[nodiscard]] bool is_saving() const { return pending_save || errands.busy(); }
  [[nodiscard]] FlatMapping mapping() const { return flat_mapping(state, texture_size(), pane); }
  [[nodiscard]] Side& active_side() { return sides[state.active]; }
  /// Whether a material or a model is on screen.
  [[nodiscard]] bool shows_maps() const;
  [[nodiscard]] bool is_lit() const;
  /// The image that `flat` shows, and that the figures are of. Null before there is one.
  [[nodiscard]] const SourceImage* chosen_source() const;
  /// That image, if the sides' controls set its format alone; null if they set all of a material's.
  [[nodiscard]] const SourceImage* edited_source() const;
  /// The chosen image's size, or 1x1.
  [[nodiscard]] Extent texture_size() const;
};

}  // namespace wavetex::app
