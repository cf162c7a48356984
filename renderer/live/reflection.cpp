#include "renderer/live/reflection.hpp"

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>
#include <memory>
#include <vector>

#include "codecs/core/maths.hpp"

namespace wavetex {
namespace {

constexpr int faces = 6;
constexpr Extent face_size{256, 256};
constexpr int levels = full_level_count(face_size);

/// The cube map in one format.
struct Probe {
  Compressor* compressor;
  gl::Texture cube = compressor->make_texture(face_size, levels, GL_TEXTURE_CUBE_MAP);
};

class Reflection : public EncodingScene {
 public:
  Reflection(gl::Device& device, const EncodingSettings& settings) : EncodingScene(device, settings) {
    probes_.push_back({&compressor_});
    if (!settings.beside) return;
    const bool has_route =
        settings.route != EncodeRoute::fragment || format_of(*settings.beside).has_fragment_encoder;
    probes_.push_back(
        {&beside_.emplace(device, *settings.beside, has_route ? settings.route : EncodeRoute::compute)});
  }

  void draw(const Camera& camera, const gl::RenderTarget& target) override {
    if (frame_++ % settings_.interval == 0) update(static_cast<float>(camera.time));
    target.bind();
    const auto count = static_cast<int>(probes_.size());
    for (int i = 0; i < count; ++i) {
      const int left = target.size().width * i / count;
      draw_pane(probes_[i], camera, left,
                {target.size().width * (i + 1) / count - left, target.size().height});
      probes_[i].compressor->count_frame(probes_[i].cube, faces);
    }
  }

 private:
  void update(float time) {
    const auto draw_face = device_.screen_program_in("scenes/cube_face.frag");
    draw_face->set("time", time);
    for (int face = 0; face < faces; ++face) {
      draw_face->set("face", face);
      light_.bind();
      device_.draw_screen(*draw_face, {-1, -1}, {2, 2});
      for (const Probe& probe : probes_) {
        const gl::Texture& source = is_hdr(probe.compressor->spec()) ? light_.colour() : clipped_face();
        probe.compressor->update(source, probe.cube, face, faces, &light_.colour());
      }
    }
  }

  const gl::Texture& clipped_face() {
    clipped_.bind();
    light_.colour().bind(0);
    device_.draw_screen(*device_.screen_program_in("scenes/clip_light.frag"));
    return clipped_.colour();
  }

  void draw_pane(const Probe& probe, const Camera& camera, int left, Extent size) {
    if (size.width == 0) return;
    const auto program = device_.screen_program_in("scenes/reflection.frag");
    program->set("time", static_cast<float>(camera.time));
    program->set("to_world", glm::transpose(turned(camera.turn + glm::vec2(0, 0.25F))));
    program->set("holds_light", is_hdr(probe.compressor->spec()) ? 1 : 0);
    set_tone_map(*program, camera);
    probe.cube.bind(0);
    glViewport(left, 0, size.width, size.height);
    // The ball fits the pane's shorter side.
    const glm::vec2 half = glm::vec2(size.width, -size.height) *
                           static_cast<float>(0.42 / camera.zoom / std::min(size.width, size.height));
    device_.draw_screen(*program, -half, 2.0F * half);
  }

  gl::RenderTarget light_{face_size, levels, GL_RGBA16F};
  gl::RenderTarget clipped_{face_size, levels};
  std::vector<Probe> probes_;
  int frame_ = 0;
};

}  // namespace

std::unique_ptr<EncodingScene> make_reflection(gl::Device& device, const EncodingSettings& settings) {
  return std::make_unique<Reflection>(device, settings);
}

}  // namespace wavetex
