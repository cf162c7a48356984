#pragma once

namespace wavetex::gl {

using Function = void (*)();

/// Loads OpenGL for the current context. Throws Error{graphics}, with the version found, below 4.5.
void load_functions(Function (*find)(const char* name));

/// Sets the state that the renderer assumes in the current context. `load_functions` does this too.
void set_conventions();

/// An OpenGL context with no window or display, current on the thread that made it.
class HeadlessContext {
 public:
  /// Throws Error{graphics}.
  HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

 private:
  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace wavetex::gl
