#include "renderer/gl/device.hpp"

#include <algorithm>
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

#include "codecs/core/stopwatch.hpp"

namespace wavetex::gl {

Device::Device()
    : name_(reinterpret_cast<const char*>(glGetString(GL_RENDERER))),
      capabilities_{GLAD_GL_EXT_texture_compression_s3tc != 0, GLAD_GL_KHR_texture_compression_astc_ldr != 0},
      empty_vertex_array_(ObjectKind::vertex_array) {}

std::shared_ptr<const Program> Device::program(const ProgramSource& source) {
  constexpr std::size_t most_programs = 24;
  const auto found = std::find_if(programs_.begin(), programs_.end(),
                                  [&](const auto& entry) { return entry.first == source; });
  if (found != programs_.end()) {
    programs_.splice(programs_.begin(), programs_, found);
  } else {
    programs_.emplace_front(source, std::make_shared<Program>(source));
    if (programs_.size() > most_programs) programs_.pop_back();
  }
  return programs_.front().second;
}

std::shared_ptr<const Program> Device::screen_program(const std::string& fragment) {
  return program({shader_source("scenes/screen.vert"), fragment});
}

void Device::draw(const Program& program, int vertices, int instances) const {
  program.use();
  glBindVertexArray(empty_vertex_array_.id());
  glDrawArraysInstanced(GL_TRIANGLES, 0, vertices, instances);
}

void Device::draw_screen(const Program& program, const glm::vec2& origin, const glm::vec2& extent) const {
  program.set("window", glm::vec4(origin, extent));
  draw(program, 6);
}

void Device::draw_screen(const Program& program) const { draw_screen(program, {0, 0}, {1, 1}); }

double time_to_finish(const std::function<void()>& work) {
  glFinish();
  const Stopwatch watch;
  work();
  glFinish();
  return watch.seconds();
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
