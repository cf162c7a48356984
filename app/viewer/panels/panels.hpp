#pragma once

#include <glm/vec2.hpp>

#include <array>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "app/viewer/workspace.hpp"

// The window's parts. Each is drawn anew in every frame, and edits the state.

namespace wavetex::app {

struct Area {
  glm::vec2 corner{};
  glm::vec2 size{};
};

/// Lists a folder, takes a name, and asks before a file is overwritten.
class FileDialog {
 public:
  void draw(Workspace& workspace);
  [[nodiscard]] bool is_asking_to_overwrite() const { return asking_to_overwrite_; }

 private:
  void begin(Workspace& workspace);
  void enter(const std::filesystem::path& folder);
  void draw_listing(Workspace& workspace);
  void draw_options(Workspace& workspace);
  [[nodiscard]] std::string problem_with(const Workspace& workspace, const std::filesystem::path& path) const;
  void accept(Workspace& workspace, bool may_overwrite);

  Dialog purpose_ = Dialog::none;
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> folders_;
  std::vector<std::filesystem::path> files_;
  std::array<char, 4096> name_{};
  /// The stem of the name that was proposed.
  std::string stem_;
  std::string problem_;
  bool asking_to_overwrite_ = false;
  bool wants_focus_ = false;
};

/// What the active side's format can tell of itself.
class Inspector {
 public:
  void draw(Workspace& workspace);

 private:
  std::shared_ptr<const Findings> findings_;
  int image_ = 0;
  std::vector<gl::Texture> pictures_;
};

class DemoPanel {
 public:
  void draw(Workspace& workspace);

 private:
  /// What `chart_` was made for.
  std::string drawn_;
  gl::Texture chart_;
};

void draw_menus(Workspace& workspace);
void draw_toolbar(Workspace& workspace);
/// The second toolbar, for scenes that have a light or an exposure.
[[nodiscard]] bool has_look_bar(const Workspace& workspace);
void draw_look_bar(Workspace& workspace);
/// The exposure and the tone map, on the line that is being drawn.
void draw_tone_controls(Camera& camera);
void draw_file_list(Workspace& workspace);
/// The file's place in the list, between buttons that step. What follows stays on their line.
void draw_file_steps(Workspace& workspace);
void draw_maps(Workspace& workspace);
/// These two need a subject that has maps.
[[nodiscard]] float maps_height(const Workspace& workspace);
void draw_map_choice(Workspace& workspace);
/// These need a subject that has maps. Each of the last three is one item.
void draw_packing_bar(Workspace& workspace);
void draw_target_kind(Workspace& workspace, int side);
void draw_target_slider(Workspace& workspace, int side);
void draw_family(Workspace& workspace, int side);
void draw_sides(Workspace& workspace);
/// Folded, a side is one row: its format and its rate.
void draw_side(Workspace& workspace, int index, bool folded);
/// How many rows `draw_side` draws.
[[nodiscard]] int rows_of_side(const Workspace& workspace, int index, bool folded);
/// The sides' figures, a column to each.
void draw_figures(Workspace& workspace, bool with_history);
[[nodiscard]] float figures_height(const Workspace& workspace, bool with_history);
void draw_table(Workspace& workspace);
void draw_live_controls(Workspace& workspace);
/// A live scene's picture, with the names of its formats.
void draw_live_picture(Workspace& workspace, Area view);
/// The line that says what the first two sides come to.
void draw_headline(const Workspace& workspace, Area view);
/// What lies over a side's picture in the flat scene: the values of texels that are large enough, and a ring
/// round each of the original's that is NaN or infinite.
void draw_texel_marks(const Workspace& workspace, const Side& side, Area picture);
/// The values under the cursor; empty off the flat scene's picture.
[[nodiscard]] std::string probe_text(const Workspace& workspace, glm::vec2 cursor_in_pane);
void draw_caches(Workspace& workspace);
void draw_tiles(Workspace& workspace);
void draw_plots(Workspace& workspace);
void draw_shader(Workspace& workspace);
void draw_help(State& state);
/// Goes on the line that is being drawn. There must be a subject.
void draw_description(Workspace& workspace);
/// `probe` is what lies under the cursor.
void draw_status(Workspace& workspace, const std::string& probe);
void draw_notices(State& state, Area view);
/// The size of each side's picture in a view of that size.
[[nodiscard]] Extent pane_size(const State& state, glm::vec2 view);
/// Gives the texel values under the cursor, as text.
[[nodiscard]] std::string draw_pictures(Workspace& workspace, Area view);

class Panels {
 public:
  /// All but the pictures, which must be drawn for the state that this leaves.
  void draw_controls(Workspace& workspace);
  void draw_view(Workspace& workspace);
  [[nodiscard]] bool is_asking_to_overwrite() const { return file_dialog_.is_asking_to_overwrite(); }

 private:
  void draw_drawer(Workspace& workspace);

  Area view_;
  std::string probe_;
  FileDialog file_dialog_;
  Inspector inspector_;
  DemoPanel demo_;
};

}  // namespace wavetex::app
