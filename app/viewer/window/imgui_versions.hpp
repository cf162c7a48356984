#pragma once

#include <imgui.h>

#include <array>
#include <functional>

// All that differs between the versions of Dear ImGui, from 1.86 to 1.92. Keys are GLFW's codes.

namespace wavetex::app {

struct MouseState {
  /// In pixels.
  ImVec2 position;
  std::array<bool, 3> buttons{};
  float wheel = 0;
};

// Between the backends' NewFrame and ImGui's. A frame sees only the last state that it was fed.
void feed_mouse(const MouseState& mouse);
void feed_key(int key, bool down);
void feed_modifiers(bool control, bool shift);

/// Whether it went down in this frame.
[[nodiscard]] bool is_key_pressed(int key);
[[nodiscard]] bool is_key_down(int key);

/// Once in each frame. From 1.92.8 the backend would filter every picture bilinearly, even the magnifier's.
void keep_each_textures_filter();

/// Between frames, and after any change of style. The first font that is added, of `pixels`, is the default.
void replace_fonts(float pixels, const std::function<void()>& add_fonts);
void push_font_at_its_size(ImFont* font);

}  // namespace wavetex::app
