// Plain OpenGL for the files that `wavetex export` wrote.

#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <iterator>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>
#include <utility>

using Json = nlohmann::json;

inline std::string read(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot open " + path.string());
  return {std::istreambuf_iterator<char>(file), {}};
}

inline GLuint make_program(std::initializer_list<std::pair<GLenum, std::string>> stages) {
  const GLuint program = glCreateProgram();
  for (const auto& [stage, text] : stages) {
    const char* source = text.c_str();
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  return program;
}

inline GLuint make_buffer(std::size_t size, const void* bytes) {
  GLuint buffer = 0;
  glCreateBuffers(1, &buffer);
  glNamedBufferStorage(buffer, static_cast<GLsizeiptr>(size), bytes, GL_DYNAMIC_STORAGE_BIT);
  return buffer;
}

inline GLuint make_buffer_texture(GLenum format, GLuint buffer) {
  GLuint texture = 0;
  glCreateTextures(GL_TEXTURE_BUFFER, 1, &texture);
  glTextureBuffer(texture, format, buffer);
  return texture;
}

inline GLuint make_texture(GLenum format, int width, int height, int levels) {
  GLuint texture = 0;
  glCreateTextures(GL_TEXTURE_2D, 1, &texture);
  glTextureStorage2D(texture, levels, format, width, height);
  return texture;
}

/// Anisotropic filtering is an extension before OpenGL 4.6.
inline bool has_anisotropy() {
  GLint count = 0;
  glGetIntegerv(GL_NUM_EXTENSIONS, &count);
  for (GLint i = 0; i < count; ++i) {
    const std::string name = reinterpret_cast<const char*>(glGetStringi(GL_EXTENSIONS, i));
    if (name.ends_with("_texture_filter_anisotropic")) return true;
  }
  return false;
}

/// An empty texture with the format, levels, filter and wrap that the JSON gives.
inline GLuint make_texture(const Json& entry) {
  constexpr GLenum max_anisotropy = 0x84FE;
  const Json& levels = entry["levels"];
  const GLuint texture = make_texture(entry["opengl_format_value"], levels[0]["width"], levels[0]["height"],
                                      static_cast<int>(levels.size()));
  const GLint filter = entry["filter"] == "nearest" ? GL_NEAREST : GL_LINEAR;
  const bool has_mips = entry["filter"] == "trilinear" || entry["filter"] == "anisotropic";
  glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, filter);
  glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, has_mips ? GL_LINEAR_MIPMAP_LINEAR : filter);
  if (entry["filter"] == "anisotropic" && has_anisotropy()) glTextureParameteri(texture, max_anisotropy, 8);
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTextureParameteri(texture, axis, entry["wrap"] == "repeat" ? GL_REPEAT : GL_CLAMP_TO_EDGE);
  return texture;
}

inline GLuint load_resource(const Json& resource, const std::filesystem::path& folder) {
  const std::string bytes = read(folder / resource["file"].get<std::string>());
  const GLenum format = resource["opengl_format_value"];
  if (resource["type"] == "usamplerBuffer")
    return make_buffer_texture(format, make_buffer(bytes.size(), bytes.data()));
  const GLuint texture = make_texture(resource);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  for (GLint i = 0; const Json& level : resource["levels"]) {
    const char* data = &bytes[level["offset"]];
    const bool is_signed = format == GL_R8_SNORM || format == GL_RG8_SNORM;
    if (format == GL_R8 || format == GL_RG8 || is_signed) {
      glTextureSubImage2D(texture, i++, 0, 0, level["width"], level["height"],
                          format == GL_R8 || format == GL_R8_SNORM ? GL_RED : GL_RG,
                          is_signed ? GL_BYTE : GL_UNSIGNED_BYTE, data);
    } else if (resource["type"] == "usampler2D") {
      glTextureSubImage2D(texture, i++, 0, 0, level["width"], level["height"],
                          format == GL_R32UI    ? GL_RED_INTEGER
                          : format == GL_RG32UI ? GL_RG_INTEGER
                                                : GL_RGBA_INTEGER,
                          GL_UNSIGNED_INT, data);
    } else if (format == GL_RGBA8 || format == GL_SRGB8_ALPHA8) {
      glTextureSubImage2D(texture, i++, 0, 0, level["width"], level["height"], GL_RGBA, GL_UNSIGNED_BYTE,
                          data);
    } else {
      glCompressedTextureSubImage2D(texture, i++, 0, 0, level["width"], level["height"], format,
                                    level["bytes"], data);
    }
  }
  return texture;
}
