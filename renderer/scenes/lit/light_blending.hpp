#pragma once

#include "renderer/gl/objects.hpp"

namespace wavetex {

/// While it lives, what is drawn to a target is blended over it by its alpha, and leaves its depth alone.
/// Frames hold sRGB values, so this draws through an sRGB view of the same texels, which blends them as
/// light.
class LightBlending {
 public:
  explicit LightBlending(const gl::RenderTarget& target);
  LightBlending(const LightBlending&) = delete;
  LightBlending& operator=(const LightBlending&) = delete;
  ~LightBlending();

  /// Whether shaders must give linear light. A target of another format than RGBA8 has no such view.
  [[nodiscard]] bool takes_light() const { return view_ != 0; }

 private:
  const gl::RenderTarget& target_;
  /// A view needs a name that has never been bound, which `gl::Object` cannot give.
  GLuint view_ = 0;
  gl::Object framebuffer_;
};

}  // namespace wavetex
