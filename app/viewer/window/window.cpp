#include "app/viewer/window/window.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "app/devices.hpp"
#include "codecs/core/fail.hpp"
#include "renderer/gl/context.hpp"

namespace wavetex::app {
namespace {

std::string last_error() {
  const char* description = nullptr;
  glfwGetError(&description);
  return description ? description : "unknown cause";
}

}  // namespace

Window::Window(FitsScreen) : Window(std::nullopt) {
  constexpr Extent roomy_enough{1280, 720};
  Extent corner;
  Extent screen = roomy_enough;
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor())
    glfwGetMonitorWorkarea(monitor, &corner.width, &corner.height, &screen.width, &screen.height);
  const int height = std::min(std::max(screen.height * 4 / 5, roomy_enough.height), screen.height);
  const int width = std::min(std::max(height * 16 / 9, roomy_enough.width), screen.width);
  glfwSetWindowSize(handle_, width, height);
  glfwSetWindowPos(handle_, corner.width + (screen.width - width) / 2,
                   corner.height + (screen.height - height) / 2);
  glfwShowWindow(handle_);
}

Window::Window(std::optional<Extent> size) {
  if (glfwInit() == 0)
    fail(ErrorKind::graphics, "no display for a window ({}); `wavetex render` and `compare` need none",
         last_error());
  const Extent wanted = size.value_or(Extent{16, 16});
  // The hints stay as they were for the request that succeeded, and the upload context shares them.
  const bool created = gl::negotiate_context([&](const gl::ContextRequest& request) {
    glfwDefaultWindowHints();
    glfwWindowHint(GLFW_VISIBLE, size ? GLFW_TRUE : GLFW_FALSE);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "wavetex");
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, request.major);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, request.minor);
    if (request.is_core()) glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    if (request.reports_resets) glfwWindowHint(GLFW_CONTEXT_ROBUSTNESS, GLFW_LOSE_CONTEXT_ON_RESET);
    handle_ = glfwCreateWindow(wanted.width, wanted.height, "wavetex", nullptr, nullptr);
    return handle_ != nullptr;
  });
  try {
    if (!created) fail(ErrorKind::graphics, "no usable OpenGL: {}", last_error());
    glfwMakeContextCurrent(handle_);
    gl::load_functions(glfwGetProcAddress);
  } catch (const Error&) {
    glfwTerminate();
    throw;
  }
  stop_at_opengl_errors_if_asked();
  glfwSwapInterval(1);
}

Window::~Window() { glfwTerminate(); }

Extent Window::size() const {
  Extent size;
  glfwGetFramebufferSize(handle_, &size.width, &size.height);
  return size;
}

float Window::scale() const {
  float scale = 1;
  glfwGetWindowContentScale(handle_, &scale, nullptr);
  // Many X servers claim 96 dots an inch at any resolution. The panels must also fit the window.
  const Extent pixels = size();
  const float room =
      std::min(static_cast<float>(pixels.width) / 1280, static_cast<float>(pixels.height) / 720);
  return std::max(0.75F, std::floor(4 * std::min(std::max(scale, room / 1.5F), room)) / 4);
}

}  // namespace wavetex::app
