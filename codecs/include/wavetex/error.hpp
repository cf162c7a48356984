#pragma once

#include <stdexcept>
#include <string>

namespace wavetex {

enum class ErrorKind {
  io,           ///< A file could not be read or written.
  unsupported,  ///< Well-formed input of a kind that wavetex does not handle.
  truncated,    ///< The data ends early.
  corrupt,      ///< The data contradicts itself or its specification.
  too_large,    ///< The input is past a documented limit.
  usage,        ///< The caller asked for something that makes no sense, such as an unknown parameter.
  cancelled,    ///< The caller's stop token was triggered.
  graphics,     ///< No usable OpenGL. The library never throws this; the renderer does.
};

/// The one exception that wavetex throws, besides std::bad_alloc. `what()` is a single line.
class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] ErrorKind kind() const noexcept { return kind_; }

 private:
  ErrorKind kind_;
};

}  // namespace wavetex
