#pragma once

#include <array>
#include <deque>
#include <filesystem>
#include <map>
#include <utility>
#include <vector>

#include "app/viewer/actions.hpp"
#include "app/viewer/window/fonts.hpp"
#include "app/viewer/window/window.hpp"

namespace wavetex::app {

/// Dear ImGui on a window: its font, its theme, and the input that it gets. It works in pixels.
class Interface {
 public:
  explicit Interface(const Window& window);
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  ~Interface();

  /// Whether the user did anything since the last call, or input is still queued.
  [[nodiscard]] bool take_activity() {
    return std::exchange(active_, false) || !events_.empty() || fonts_.wants_letters();
  }
  [[nodiscard]] std::vector<std::filesystem::path> take_dropped_files() {
    return std::exchange(dropped_, {});
  }

  /// Gives the keys that no text field wants.
  [[nodiscard]] std::vector<KeyPress> begin_frame();
  void end_frame();

  /// Whether letters now go to a text field.
  [[nodiscard]] static bool is_typing();

 private:
  struct Event {
    enum class Kind { move, button, key, letter, wheel };
    Kind kind = Kind::move;
    int code = 0;
    bool down = false;
    int modifiers = 0;
    float x = 0;
    float y = 0;
  };

  static void queue(GLFWwindow* window, const Event& event);
  void install_callbacks();
  void apply_scale();
  std::vector<KeyPress> feed_events();

  const Window& window_;
  Fonts fonts_;
  float scale_ = 0;
  bool active_ = true;
  std::deque<Event> events_;
  std::array<bool, 3> buttons_{};
  std::map<int, bool> keys_down_;
  /// In window units.
  std::array<float, 2> cursor_{-1e6F, -1e6F};
  std::vector<std::filesystem::path> dropped_;
};

}  // namespace wavetex::app
