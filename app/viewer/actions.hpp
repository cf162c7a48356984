#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <string_view>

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
  /// Whether it also works in the live scenes, which have neither sides nor a file.
  bool anywhere = false;

  [[nodiscard]] bool is_available(const State& state) const { return anywhere || !state.is_live(); }
  /// Performs it, or leaves a notice that says why not.
  void run(Workspace& workspace) const;
  [[nodiscard]] std::string key_name() const;
};

inline constexpr std::array<std::string_view, 8> menu_names{"File", "Scene", "View",  "Light",
                                                            "Side", "Maps",  "Tools", "Help"};

[[nodiscard]] std::span<const Action> actions();

}  // namespace wavetex::app
