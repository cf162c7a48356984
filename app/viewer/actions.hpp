#pragma once

#include "app/viewer/workspace.hpp"

// Everything that the user can do by a key. The menus and the help are made from this list.

namespace wavetex::app {

struct KeyPress {
  /// A GLFW key, and GLFW's control and shift bits.
  int key = 0;
  int modifiers = 0;
  friend bool operator==(KeyPress, KeyPress) = default;
};

struct Action {
  std::string_view menu;
  std::string label;
  KeyPress press;
  std::function<void(Workspace&)> perform;
  /// Set if the menu shows a tick.
  std::function<bool(const State&)> is_on;

  [[nodiscard]] std::string key_name() const;
};

inline constexpr std::array<std::string_view, 6> menu_names{"File", "Scene", "View", "Side", "Tools", "Help"};

[[nodiscard]] std::span<const Action> actions();

/// Sets the active side to the size or the quality of the side beside it.
void match_size_of_other(Workspace& workspace);
void match_quality_of_other(Workspace& workspace);

/// The titles of the maps that can lie over the sides on screen.
[[nodiscard]] std::vector<std::string> overlay_titles(const Workspace& workspace);

void show_scene(State& state, std::string_view name);
void save_active_texture(Workspace& workspace, const std::filesystem::path& path);

}  // namespace wavetex::app
