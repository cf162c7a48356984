#pragma once

#include <optional>

#include "wavetex/image.hpp"

struct GLFWwindow;

namespace wavetex::app {

/// For a window that suits the screen.
struct FitsScreen {};

/// A window whose OpenGL context is current.
class Window {
 public:
  /// Hidden if it has no size. Throws Error{graphics} without a display or OpenGL 4.5.
  explicit Window(std::optional<Extent> size);
  /// Four fifths of the screen's height, in its middle.
  explicit Window(FitsScreen);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  [[nodiscard]] GLFWwindow* handle() const { return handle_; }
  /// In pixels.
  [[nodiscard]] Extent size() const;
  /// How much larger than at 96 dots an inch the panels should be.
  [[nodiscard]] float scale() const;

 private:
  GLFWwindow* handle_ = nullptr;
};

}  // namespace wavetex::app
