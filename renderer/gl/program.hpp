#pragma once

#include <glm/fwd.hpp>
#include <string>

#include "renderer/gl/objects.hpp"

namespace wavetex::gl {

/// A file from shaders/, with each `#include "path"` line replaced by that file.
[[nodiscard]] std::string shader_source(std::string_view name);

/// Stages without their `#version` line: vertex and fragment, or compute alone.
struct ProgramSource {
  std::string vertex;
  std::string fragment;
  std::string compute;

  friend bool operator==(const ProgramSource&, const ProgramSource&) = default;
};

class Program {
 public:
  /// Throws Error{graphics} with the compiler's message.
  explicit Program(const ProgramSource& source);

  void use() const { glUseProgram(object_.id()); }
  /// Runs a compute program over enough groups to cover `invocations`.
  void dispatch(Extent invocations, int layers = 1) const;

  void set(const char* name, int value) const;
  void set(const char* name, float value) const;
  void set(const char* name, Extent value) const;
  void set(const char* name, const glm::vec2& value) const;
  void set(const char* name, const glm::vec3& value) const;
  void set(const char* name, const glm::vec4& value) const;
  void set(const char* name, const glm::mat4& value) const;

 private:
  [[nodiscard]] GLint location(const char* name) const { return glGetUniformLocation(object_.id(), name); }

  Object object_;
};

}  // namespace wavetex::gl
