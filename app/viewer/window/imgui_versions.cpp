#include "app/viewer/window/imgui_versions.hpp"

#include <GLFW/glfw3.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>
#include <utility>

#include "renderer/gl/objects.hpp"

namespace wavetex::app {
namespace {

// Input used to be fields of ImGuiIO, indexed by the platform's key codes. It is now a queue of events.
#if IMGUI_VERSION_NUM < 18900

int imgui_key(int key) { return key; }

#else

ImGuiKey imgui_key(int key) {
  const auto from = [key](int first, ImGuiKey its_name) {
    return static_cast<ImGuiKey>(its_name + (key - first));
  };
  if (key >= GLFW_KEY_0 && key <= GLFW_KEY_9) return from(GLFW_KEY_0, ImGuiKey_0);
  if (key >= GLFW_KEY_A && key <= GLFW_KEY_Z) return from(GLFW_KEY_A, ImGuiKey_A);
  if (key >= GLFW_KEY_F1 && key <= GLFW_KEY_F12) return from(GLFW_KEY_F1, ImGuiKey_F1);
  constexpr auto others = std::to_array<std::pair<int, ImGuiKey> >({
      {GLFW_KEY_TAB, ImGuiKey_Tab},
      {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
      {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
      {GLFW_KEY_UP, ImGuiKey_UpArrow},
      {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
      {GLFW_KEY_PAGE_UP, ImGuiKey_PageUp},
      {GLFW_KEY_PAGE_DOWN, ImGuiKey_PageDown},
      {GLFW_KEY_HOME, ImGuiKey_Home},
      {GLFW_KEY_END, ImGuiKey_End},
      {GLFW_KEY_INSERT, ImGuiKey_Insert},
      {GLFW_KEY_DELETE, ImGuiKey_Delete},
      {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
      {GLFW_KEY_SPACE, ImGuiKey_Space},
      {GLFW_KEY_ENTER, ImGuiKey_Enter},
      {GLFW_KEY_KP_ENTER, ImGuiKey_KeypadEnter},
      {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
  });
  const auto found =
      std::find_if(others.begin(), others.end(), [key](const auto& pair) { return pair.first == key; });
  return found != others.end() ? found->second : ImGuiKey_None;
}

#endif

}  // namespace

#if IMGUI_VERSION_NUM < 18900

void feed_mouse(const MouseState& mouse) {
  ImGuiIO& io = ImGui::GetIO();
  io.MousePos = mouse.position;
  std::copy(mouse.buttons.begin(), mouse.buttons.end(), io.MouseDown);
  io.MouseWheel += mouse.wheel;
}

void feed_key(int key, bool down) { ImGui::GetIO().KeysDown[key] = down; }

void feed_modifiers(bool control, bool shift) {
  ImGui::GetIO().KeyCtrl = control;
  ImGui::GetIO().KeyShift = shift;
}

#else

void feed_mouse(const MouseState& mouse) {
  ImGuiIO& io = ImGui::GetIO();
  // Interface has already shared the events out between frames. This way the backend's position, which is
  // in window units, is also overruled within the frame.
  io.ConfigInputTrickleEventQueue = false;
  io.AddMousePosEvent(mouse.position.x, mouse.position.y);
  for (int button = 0; button < std::ssize(mouse.buttons); ++button)
    io.AddMouseButtonEvent(button, mouse.buttons[button]);
  io.AddMouseWheelEvent(0, mouse.wheel);
}

void feed_key(int key, bool down) {
  if (imgui_key(key) != ImGuiKey_None) ImGui::GetIO().AddKeyEvent(imgui_key(key), down);
}

void feed_modifiers(bool control, bool shift) {
  ImGui::GetIO().AddKeyEvent(ImGuiMod_Ctrl, control);
  ImGui::GetIO().AddKeyEvent(ImGuiMod_Shift, shift);
}

#endif

bool is_key_pressed(int key) { return ImGui::IsKeyPressed(imgui_key(key), false); }

bool is_key_down(int key) { return ImGui::IsKeyDown(imgui_key(key)); }

void keep_each_textures_filter() {
  // The background is drawn first, just after the backend has bound its sampler object.
  ImGui::GetBackgroundDrawList()->AddCallback(
      [](const ImDrawList*, const ImDrawCmd*) { glBindSampler(0, 0); }, nullptr);
}

#if IMGUI_VERSION_NUM < 19200

void replace_fonts(float /*pixels*/, const std::function<void()>& add_fonts) {
  ImGui::GetIO().Fonts->Clear();
  add_fonts();
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
}

void push_font_at_its_size(ImFont* font) { ImGui::PushFont(font); }

#else

// Glyphs are drawn as they are needed, at any size.
void replace_fonts(float pixels, const std::function<void()>& add_fonts) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  const ImVector<ImFont*> old = atlas.Fonts;
  add_fonts();
  for (ImFont* font : old) atlas.RemoveFont(font);
  ImGui::GetStyle().FontSizeBase = pixels;
}

void push_font_at_its_size(ImFont* font) { ImGui::PushFont(font, font->LegacySize); }

#endif

}  // namespace wavetex::app
