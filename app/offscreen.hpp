#pragma once

#include <memory>

#include "renderer/gl/device.hpp"

namespace wavetex::app {

/// OpenGL for a command that shows no window. Throws Error{graphics} if there is none.
class Offscreen {
  std::shared_ptr<void> context_ = open_context();
  static std::shared_ptr<void> open_context();

 public:
  gl::Device device;
};

}  // namespace wavetex::app
