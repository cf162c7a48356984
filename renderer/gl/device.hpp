#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "renderer/gl/driver.hpp"
#include "renderer/gl/program.hpp"

namespace wavetex::gl {

/// The families of compressed formats that not every OpenGL 4.5 driver samples.
struct Capabilities {
  bool s3tc = true;
  bool astc = true;
  bool astc_hdr = true;

  [[nodiscard]] bool samples(const GpuFormat& format) const;
};

/// Names a program without holding its text, so that finding one costs the same however long that is.
struct ProgramKey {
  /// The main shader's file. It must be a string literal.
  std::string_view file;
  /// The hash of each text that goes in front of it, such as a sampler.
  std::array<std::size_t, 4> parts{};

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the generated comparison for a pointer.
  friend auto operator<=>(const ProgramKey&, const ProgramKey&) = default;
};

/// What the renderer keeps for the current context: its programs, and what it has learnt of the driver.
class Device {
 public:
  Device();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const DriverTraits& traits() const { return traits_; }
  [[nodiscard]] bool is_software() const { return traits_.software; }
  [[nodiscard]] Capabilities capabilities() const { return capabilities_; }
  /// Whether the driver takes this compressed format, but samples an unpacked copy of it.
  [[nodiscard]] bool emulates(GLenum format) const;

  /// Calls `source` and compiles it only if the key is new. A program is kept for as long as its last `user`
  /// lives, and of the others the most recently used. One that the driver rejected throws each time.
  [[nodiscard]] std::shared_ptr<const Program> program(const ProgramKey& key,
                                                       const std::function<ProgramSource()>& source,
                                                       const std::shared_ptr<const void>& user = nullptr);
  /// These hash the text, so they are not for each draw.
  [[nodiscard]] std::shared_ptr<const Program> program(const ProgramSource& source);
  [[nodiscard]] std::shared_ptr<const Program> screen_program(const std::string& fragment);

  /// A file from shaders/, with a few lines in front. A screen program runs on every pixel; see
  /// `draw_screen`.
  [[nodiscard]] std::shared_ptr<const Program> screen_program_in(std::string_view file,
                                                                 std::string_view defines = "");
  [[nodiscard]] std::shared_ptr<const Program> compute_program(std::string_view file,
                                                               std::string_view defines = "");

  /// An object that is costly to make, and lives as long as the device. Each name must keep to one type.
  template <class T>
  [[nodiscard]] std::shared_ptr<T> kept(const std::string& name,
                                        const std::function<std::shared_ptr<T>()>& make) {
    std::shared_ptr<void>& object = kept_[name];
    if (!object) object = make();
    return std::static_pointer_cast<T>(object);
  }

  /// Draws triangles whose vertex shader needs no attributes.
  void draw(const Program& program, int vertices, int instances = 1) const;
  /// Covers the viewport, `passes` times. The fragment shader's `uv` is `origin` at the top left and grows by
  /// `extent`.
  void draw_screen(const Program& program, const glm::vec2& origin, const glm::vec2& extent,
                   int passes = 1) const;
  void draw_screen(const Program& program) const;

  /// The seconds that the GPU takes for the commands that `work` gives it. Waits for them.
  [[nodiscard]] double time(const std::function<void()>& work);

 private:
  struct KeptProgram {
    /// Null if the driver rejected it, with `rejection` as its reason.
    std::shared_ptr<const Program> program;
    std::string rejection;
    std::weak_ptr<const void> user;
    std::uint64_t last_use = 0;
  };

  void forget_an_unused_program();

  std::string name_;
  DriverTraits traits_;
  Capabilities capabilities_;
  Object empty_vertex_array_;
  std::map<ProgramKey, KeptProgram> programs_;
  std::map<std::string, std::shared_ptr<void>> kept_;
  std::uint64_t uses_ = 0;
  std::optional<bool> timer_queries_work_;
};

/// The seconds until `work` and all that it asked of the GPU are done, by the wall clock.
[[nodiscard]] double time_to_finish(const std::function<void()>& work);

}  // namespace wavetex::gl
