#include "renderer/gl/device.hpp"

#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

#include <utility>

#include "codecs/core/stopwatch.hpp"
#include "renderer/gl/etc_support.hpp"

namespace wavetex::gl {

namespace {

std::size_t hash_of(std::string_view text) { return std::hash<std::string_view>{}(text); }

bool is_astc(GLenum format) {
  return format >= GL_COMPRESSED_RGBA_ASTC_4x4_KHR && format <= GL_COMPRESSED_SRGB8_ALPHA8_ASTC_12x12_KHR;
}

bool is_etc(GLenum format) {
  return format >= GL_COMPRESSED_R11_EAC && format <= GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC;
}

bool has_extension(std::string_view name) {
  GLint count = 0;
  glGetIntegerv(GL_NUM_EXTENSIONS, &count);
  for (GLint i = 0; i < count; ++i) {
    const GLubyte* listed = glGetStringi(GL_EXTENSIONS, i);
    if (listed && name == reinterpret_cast<const char*>(listed)) return true;
  }
  return false;
}

}  // namespace

bool Capabilities::samples(const GpuFormat& format) const {
  const GLenum number = format.opengl.linear;
  const bool is_s3tc =
      number >= GL_COMPRESSED_RGB_S3TC_DXT1_EXT && number <= GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;
  // OpenGL has one number for ASTC's LDR and HDR blocks, and a driver without the latter shows them as
  // errors.
  const bool has_its_astc = astc && (astc_hdr || !format.name.ends_with("SFLOAT_BLOCK"));
  return number != 0 && (s3tc || !is_s3tc) && (has_its_astc || !is_astc(number));
}

Device::Device()
    : name_(reinterpret_cast<const char*>(glGetString(GL_RENDERER))),
      traits_(traits_of(name_, reinterpret_cast<const char*>(glGetString(GL_VERSION)))),
      capabilities_{GLAD_GL_EXT_texture_compression_s3tc != 0, GLAD_GL_KHR_texture_compression_astc_ldr != 0,
                    has_extension("GL_KHR_texture_compression_astc_hdr")},
      empty_vertex_array_(ObjectKind::vertex_array) {}

bool Device::emulates(GLenum format) const {
  return is_etc(format) ? !has_etc_hardware(name_) : traits_.emulates_astc && is_astc(format);
}

std::shared_ptr<const Program> Device::program(const ProgramKey& key,
                                               const std::function<ProgramSource()>& source,
                                               const std::shared_ptr<const void>& user) {
  auto found = programs_.find(key);
  if (found == programs_.end()) {
    KeptProgram made;
    try {
      made.program = std::make_shared<Program>(source());
    } catch (const ContextLost&) {
      throw;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::graphics) throw;
      made.rejection = error.what();
    }
    forget_an_unused_program();
    found = programs_.emplace(key, std::move(made)).first;
  }
  KeptProgram& kept = found->second;
  kept.user = user;
  kept.last_use = ++uses_;
  if (!kept.program) throw Error(ErrorKind::graphics, kept.rejection);
  return kept.program;
}

void Device::forget_an_unused_program() {
  constexpr int most_unused = 32;
  int unused = 0;
  auto oldest = programs_.end();
  for (auto entry = programs_.begin(); entry != programs_.end(); ++entry) {
    if (!entry->second.user.expired()) continue;
    if (unused++ == 0 || entry->second.last_use < oldest->second.last_use) oldest = entry;
  }
  if (unused >= most_unused) programs_.erase(oldest);
}

std::shared_ptr<const Program> Device::program(const ProgramSource& source) {
  return program({"", {hash_of(source.vertex), hash_of(source.fragment), hash_of(source.compute)}},
                 [&] { return source; });
}

std::shared_ptr<const Program> Device::screen_program(const std::string& fragment) {
  return program({shader_source("scenes/screen.vert"), fragment});
}

std::shared_ptr<const Program> Device::screen_program_in(std::string_view file, std::string_view defines) {
  return program({file, {hash_of(defines)}}, [&] {
    return ProgramSource{shader_source("scenes/screen.vert"), std::string(defines) + shader_source(file)};
  });
}

std::shared_ptr<const Program> Device::compute_program(std::string_view file, std::string_view defines) {
  return program({file, {hash_of(defines)}},
                 [&] { return ProgramSource{.compute = std::string(defines) + shader_source(file)}; });
}

void Device::draw(const Program& program, int vertices, int instances) const {
  program.use();
  glBindVertexArray(empty_vertex_array_.id());
  glDrawArraysInstanced(GL_TRIANGLES, 0, vertices, instances);
}

void Device::draw_screen(const Program& program, const glm::vec2& origin, const glm::vec2& extent,
                         int passes) const {
  program.set("window", glm::vec4(origin, extent));
  draw(program, 6, passes);
}

void Device::draw_screen(const Program& program) const { draw_screen(program, {0, 0}, {1, 1}); }

double time_to_finish(const std::function<void()>& work) {
  glFinish();
  const Stopwatch watch;
  work();
  glFinish();
  const double seconds = watch.seconds();
  check_errors("drawing");
  return seconds;
}

double Device::time(const std::function<void()>& work) {
  if (timer_queries_work_ == false) return time_to_finish(work);
  const Object query(ObjectKind::query, GL_TIME_ELAPSED);
  const double wall_clock = time_to_finish([&] {
    glBeginQuery(GL_TIME_ELAPSED, query.id());
    work();
    glEndQuery(GL_TIME_ELAPSED);
  });
  GLuint64 nanoseconds = 0;
  glGetQueryObjectui64v(query.id(), GL_QUERY_RESULT, &nanoseconds);
  const double queried = static_cast<double>(nanoseconds) * 1e-9;
  // Some drivers' timers are far off. Work that is long beside the cost of waiting for it shows that.
  if (!timer_queries_work_ && wall_clock > 0.004)
    timer_queries_work_ = queried > 0.8 * wall_clock && queried < 1.05 * wall_clock;
  const bool plausible = queried > 0.8 * wall_clock - 0.001;
  return timer_queries_work_ == true && plausible ? queried : wall_clock;
}

}  // namespace wavetex::gl
