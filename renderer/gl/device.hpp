#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>

#include "renderer/gl/program.hpp"

namespace wavetex::gl {

/// The compressed formats that not every OpenGL 4.5 driver samples.
struct Capabilities {
  bool s3tc = true;
  bool astc = true;
};

/// What the renderer keeps for the current context: its programs, and what it has learnt of the driver.
class Device {
 public:
  Device();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Whether it draws on the CPU's own cores.
  [[nodiscard]] bool is_software() const {
    return name_.starts_with("llvmpipe") || name_.starts_with("softpipe");
  }
  [[nodiscard]] Capabilities capabilities() const { return capabilities_; }

  /// Compiles on first use. The most recently used programs are kept.
  [[nodiscard]] std::shared_ptr<const Program> program(const ProgramSource& source);
  /// A program that runs `fragment` on every pixel; see `draw_screen`.
  [[nodiscard]] std::shared_ptr<const Program> screen_program(const std::string& fragment);

  /// Draws triangles whose vertex shader needs no attributes.
  void draw(const Program& program, int vertices, int instances = 1) const;
  /// Covers the viewport. The fragment shader's `uv` is `origin` at the top left and grows by `extent`.
  void draw_screen(const Program& program, const glm::vec2& origin, const glm::vec2& extent) const;
  void draw_screen(const Program& program) const;

  /// The seconds that the GPU takes for the commands that `work` gives it. Waits for them.
  [[nodiscard]] double time(const std::function<void()>& work);

 private:
  std::string name_;
  Capabilities capabilities_;
  Object empty_vertex_array_;
  std::list<std::pair<ProgramSource, std::shared_ptr<const Program>>> programs_;
  std::optional<bool> timer_queries_work_;
};

/// The seconds until `work` and all that it asked of the GPU are done, by the wall clock.
[[nodiscard]] double time_to_finish(const std::function<void()>& work);

}  // namespace wavetex::gl
