// Draws a texture from the folder that `wavetex export` wrote, with plain OpenGL, into a PAM picture. If it
// was exported with `--decode cache` or `--decode load`, it is drawn that way.
//   draw_export FOLDER/NAME.json WIDTH HEIGHT OUT.pam

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "exported_decoders.hpp"

namespace {

void open_context() {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
  eglInitialize(display, nullptr, nullptr);
  eglBindAPI(EGL_OPENGL_API);
  const std::array<EGLint, 5> version{EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
  EGLContext context = eglCreateContext(display, nullptr, nullptr, version.data());
  if (!context || eglMakeCurrent(display, nullptr, nullptr, context) == 0)
    throw std::runtime_error("no OpenGL 4.5");
}

void bind_frame(int width, int height) {
  GLuint framebuffer = 0;
  GLuint no_vertices = 0;
  glCreateFramebuffers(1, &framebuffer);
  glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, make_texture(GL_RGBA8, width, height, 1), 0);
  glCreateVertexArrays(1, &no_vertices);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glBindVertexArray(no_vertices);
  glViewport(0, 0, width, height);
}

/// `sampler` has the key "function", and either "glsl" or "essl".
GLuint program_for(const Json& sampler, const std::filesystem::path& folder) {
  const bool is_essl = sampler.contains("essl");
  const std::string version =
      is_essl ? "#version 300 es\nprecision highp float;\nprecision highp int;\n" : "#version 450 core\n";
  const GLuint program = make_program(
      {{GL_VERTEX_SHADER, version + "out vec2 uv; void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> "
                                    "1); gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0); }"},
       {GL_FRAGMENT_SHADER, version + read(folder / sampler[is_essl ? "essl" : "glsl"].get<std::string>()) +
                                "in vec2 uv; out vec4 colour; void main() { colour = " +
                                sampler["function"].get<std::string>() + "(uv, dFdx(uv), dFdy(uv)); }"}});
  if (!is_essl) return program;
  // GLSL ES 3.00 has no bindings in the shader.
  for (const Json& resource : sampler["resources"]) {
    glProgramUniform1i(program, glGetUniformLocation(program, resource["uniform"].get<std::string>().c_str()),
                       resource["binding"]);
  }
  return program;
}

void draw_texture(const Json& description, const std::filesystem::path& folder) {
  std::vector<GLuint> resources;
  for (const Json& resource : description["resources"]) resources.push_back(load_resource(resource, folder));
  const bool is_cached = description.contains("cache");
  const Json& sampler = is_cached                      ? description["cache"]
                        : description.contains("load") ? description["load"]
                                                       : description;
  const auto draw = [program = program_for(sampler, folder)] {
    glUseProgram(program);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  };
  if (sampler.contains("decoder")) {
    const Decoder decoder(sampler, folder, resources);
    return is_cached ? TileCache(decoder).draw_still(draw) : draw_decoded_on_load(decoder, draw);
  }
  glBindTextures(0, static_cast<GLsizei>(resources.size()), resources.data());
  draw();
}

std::string read_frame(int width, int height) {
  std::string picture(std::size_t{4} * width * height, '\0');
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, picture.data());
  if (glGetError() != GL_NO_ERROR) throw std::runtime_error("OpenGL reported an error");
  return picture;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) {
    std::cerr << "usage: draw_export FOLDER/NAME.json WIDTH HEIGHT OUT.pam\n";
    return 2;
  }
  try {
    const int width = std::stoi(argv[2]);
    const int height = std::stoi(argv[3]);
    open_context();
    bind_frame(width, height);
    draw_texture(Json::parse(read(argv[1])), std::filesystem::path(argv[1]).parent_path());
    const std::string picture = read_frame(width, height);
    std::ofstream(argv[4], std::ios::binary) << "P7\nWIDTH " << argv[2] << "\nHEIGHT " << argv[3]
                                             << "\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"
                                             << picture;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
