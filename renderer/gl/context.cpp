#include "renderer/gl/context.hpp"

#include <glad/gl.h>

#include <array>

#include "codecs/core/fail.hpp"

#ifdef WAVETEX_EGL
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#endif

namespace wavetex::gl {

void load_functions(Function (*find)(const char*)) {
  if (gladLoadGL(find) == 0)
    fail(ErrorKind::graphics, "no usable OpenGL: the driver's functions could not be loaded");
  if (GLAD_GL_VERSION_4_5 == 0) {
    fail(ErrorKind::graphics, "OpenGL 4.5 is needed, but the driver offers {}",
         reinterpret_cast<const char*>(glGetString(GL_VERSION)));
  }
  set_conventions();
}

void set_conventions() {
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
  glDisable(GL_DITHER);
}

#ifdef WAVETEX_EGL

HeadlessContext::HeadlessContext()
    : display_(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr)) {
  if (eglInitialize(display_, nullptr, nullptr) == 0) display_ = eglGetDisplay(nullptr);
  if (eglInitialize(display_, nullptr, nullptr) == 0 || eglBindAPI(EGL_OPENGL_API) == 0) {
    fail(ErrorKind::graphics, "no usable OpenGL: EGL found no driver");
  }
  // Drivers answer a request for 3.2 with their newest version, and the last try takes any, so that
  // an old driver's version can be reported.
  const std::array<EGLint, 7> core{EGL_CONTEXT_MAJOR_VERSION,
                                   3,
                                   EGL_CONTEXT_MINOR_VERSION,
                                   2,
                                   EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                   EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                   EGL_NONE};
  context_ = eglCreateContext(display_, nullptr, nullptr, core.data());
  if (!context_) context_ = eglCreateContext(display_, nullptr, nullptr, nullptr);
  if (!context_ || eglMakeCurrent(display_, nullptr, nullptr, context_) == 0) {
    fail(ErrorKind::graphics, "no usable OpenGL: EGL could not make a context (error {:#x})", eglGetError());
  }
  load_functions(eglGetProcAddress);
}

HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, nullptr, nullptr, nullptr);
  eglDestroyContext(display_, context_);
  eglTerminate(display_);
}

#else

HeadlessContext::HeadlessContext() { fail(ErrorKind::graphics, "no usable OpenGL: this build has no EGL"); }
HeadlessContext::~HeadlessContext() = default;

#endif

}  // namespace wavetex::gl
