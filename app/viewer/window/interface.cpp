#include "app/viewer/window/interface.hpp"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <set>
#include <span>

#include "app/viewer/window/imgui_versions.hpp"
#include "codecs/core/file_io.hpp"

namespace wavetex::app {
namespace {

Interface& interface_of(GLFWwindow* window) {
  return *static_cast<Interface*>(glfwGetWindowUserPointer(window));
}

/// GLFW gives the cursor in window units. They are pixels on X11 and Windows, but not on a scaled Wayland
/// display.
ImVec2 pixels_per_unit(GLFWwindow* window) {
  Extent units;
  Extent pixels;
  glfwGetWindowSize(window, &units.width, &units.height);
  glfwGetFramebufferSize(window, &pixels.width, &pixels.height);
  if (units.area() == 0) return {1, 1};
  return {static_cast<float>(pixels.width) / static_cast<float>(units.width),
          static_cast<float>(pixels.height) / static_cast<float>(units.height)};
}

ImGuiStyle theme() {
  ImGuiStyle style;
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = style.TabRounding = 3;
  style.WindowPadding = {10, 8};
  style.FramePadding = {6, 3};
  style.ItemSpacing = {8, 4};
  style.ScrollbarSize = 12;
  const auto paint = [&style](std::initializer_list<ImGuiCol> parts, ImU32 colour) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImColor(colour);
  };
  paint({ImGuiCol_Text}, IM_COL32(224, 228, 235, 255));
  paint({ImGuiCol_TextDisabled}, IM_COL32(146, 154, 168, 255));
  paint({ImGuiCol_WindowBg, ImGuiCol_PopupBg, ImGuiCol_ScrollbarBg}, IM_COL32(27, 30, 36, 255));
  paint({ImGuiCol_MenuBarBg, ImGuiCol_TableHeaderBg, ImGuiCol_TitleBgActive, ImGuiCol_Tab},
        IM_COL32(37, 41, 50, 255));
  paint({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator}, IM_COL32(48, 54, 66, 255));
  paint({ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered,
         ImGuiCol_Header, ImGuiCol_TabActive},
        IM_COL32(54, 80, 118, 255));
  paint({ImGuiCol_CheckMark, ImGuiCol_PlotLines}, IM_COL32(86, 156, 232, 255));
  paint({ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive, ImGuiCol_PlotHistogram},
        IM_COL32(58, 108, 170, 255));
  paint({ImGuiCol_ModalWindowDimBg}, IM_COL32(0, 0, 0, 140));
  return style;
}

}  // namespace

Interface::Interface(const Window& window) : window_(window) {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  fonts_.attach();
  ImGui_ImplGlfw_InitForOpenGL(window.handle(), false);
  ImGui_ImplOpenGL3_Init("#version 450");
  ImGui_ImplOpenGL3_NewFrame();
  install_callbacks();
}

Interface::~Interface() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Interface::queue(GLFWwindow* window, const Event& event) {
  interface_of(window).events_.push_back(event);
}

void Interface::install_callbacks() {
  using Kind = Event::Kind;
  GLFWwindow* handle = window_.handle();
  glfwSetWindowUserPointer(handle, this);
  glfwSetCursorPosCallback(handle, [](GLFWwindow* w, double x, double y) {
    queue(w, {.x = static_cast<float>(x), .y = static_cast<float>(y)});
  });
  glfwSetMouseButtonCallback(handle, [](GLFWwindow* w, int button, int action, int modifiers) {
    if (button < 3) queue(w, {Kind::button, button, action != GLFW_RELEASE, modifiers});
  });
  glfwSetKeyCallback(handle, [](GLFWwindow* w, int key, int, int action, int modifiers) {
    if (key >= 0)
      queue(w, {Kind::key, key, action != GLFW_RELEASE, modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SHIFT)});
  });
  glfwSetCharCallback(handle, [](GLFWwindow* w, unsigned letter) {
    queue(w, {Kind::letter, static_cast<int>(letter)});
  });
  glfwSetScrollCallback(handle, [](GLFWwindow* w, double, double y) {
    queue(w, {.kind = Kind::wheel, .y = static_cast<float>(y)});
  });
  glfwSetWindowRefreshCallback(handle, [](GLFWwindow* w) { interface_of(w).active_ = true; });
  glfwSetFramebufferSizeCallback(handle, [](GLFWwindow* w, int, int) { interface_of(w).active_ = true; });
  glfwSetDropCallback(handle, [](GLFWwindow* w, int count, const char** paths) {
    for (const char* path : std::span(paths, count)) interface_of(w).dropped_.push_back(from_utf8(path));
  });
}

void Interface::apply_scale() {
  if (std::exchange(scale_, window_.scale()) == window_.scale()) return;
  ImGui::GetStyle() = theme();
  ImGui::GetStyle().ScaleAllSizes(scale_);
}

// ImGui sees only each frame's final state, so a click or key press that starts and
// ends within one slow frame would be lost. Events are fed in order, and a frame ends at each one
// that a later event could hide.
std::vector<KeyPress> Interface::feed_events() {
  using Kind = Event::Kind;
  ImGuiIO& io = ImGui::GetIO();
  std::vector<KeyPress> presses;
  bool moved = false;
  bool typed = false;
  float wheel = 0;
  std::set<int> released;
  for (bool frame_full = false; !frame_full && !events_.empty(); events_.pop_front()) {
    const Event& event = events_.front();
    const bool editing_key = event.kind == Kind::key &&
                             (event.code >= GLFW_KEY_ESCAPE || (event.modifiers & GLFW_MOD_CONTROL) != 0) &&
                             event.code < GLFW_KEY_LEFT_SHIFT;
    const bool pressed_again = event.kind == Kind::key && event.down && released.contains(event.code);
    if ((event.kind == Kind::button && moved) || (editing_key && typed) || pressed_again) break;
    active_ = true;
    if (event.kind == Kind::move) {
      cursor_ = {event.x, event.y};
      moved = true;
    } else if (event.kind == Kind::wheel) {
      wheel += event.y;
    } else if (event.kind == Kind::letter) {
      io.AddInputCharacter(event.code);
      typed = true;
    } else if (event.kind == Kind::button) {
      buttons_[event.code] = event.down;
      frame_full = true;
    } else {
      feed_key(event.code, event.down);
      keys_down_[event.code] = event.down;
      if (!event.down) released.insert(event.code);
      if (event.down && !io.WantTextInput) presses.push_back({event.code, event.modifiers});
      frame_full = io.WantTextInput ? editing_key : !presses.empty();
    }
  }
  const ImVec2 scale = pixels_per_unit(window_.handle());
  feed_mouse({{cursor_[0] * scale.x, cursor_[1] * scale.y}, buttons_, wheel});
  feed_modifiers(keys_down_[GLFW_KEY_LEFT_CONTROL] || keys_down_[GLFW_KEY_RIGHT_CONTROL],
                 keys_down_[GLFW_KEY_LEFT_SHIFT] || keys_down_[GLFW_KEY_RIGHT_SHIFT]);
  return presses;
}

std::vector<KeyPress> Interface::begin_frame() {
  apply_scale();
  fonts_.update(scale_);
  ImGui_ImplGlfw_NewFrame();
  // The backend lays out in window units. In pixels, the panels scale once and pictures keep every pixel.
  const Extent pixels = window_.size();
  ImGui::GetIO().DisplaySize = {static_cast<float>(pixels.width), static_cast<float>(pixels.height)};
  ImGui::GetIO().DisplayFramebufferScale = {1, 1};
  std::vector<KeyPress> presses = feed_events();
  ImGui::NewFrame();
  keep_each_textures_filter();
  return presses;
}

bool Interface::is_typing() { return ImGui::GetIO().WantTextInput; }

void Interface::end_frame() {
  ImGui::Render();
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glViewport(0, 0, window_.size().width, window_.size().height);
  glClearColor(0.07F, 0.075F, 0.09F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

}  // namespace wavetex::app
