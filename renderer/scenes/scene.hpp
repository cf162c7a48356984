#pragma once

#include <array>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assets/casts.hpp"
#include "renderer/textures/sampler.hpp"

namespace wavetex {

/// What a material with no model is shown on.
enum class Solid { ball, cube, plane };
inline constexpr std::array<std::string_view, 3> solid_names{"ball", "cube", "plane"};

/// What becomes of light above 1. See `shaders/scenes/tone_map.glsl`.
enum class ToneMap { neutral, clip };
inline constexpr std::array<std::string_view, 2> tone_map_names{"neutral", "clip"};

/// Where the user is looking, and in what light. All scenes and all sides of a comparison share one.
struct Camera {
  double time = 0;
  /// The uv at the centre of a flat picture.
  glm::dvec2 centre{0.5, 0.5};
  /// 1 fits the picture or the model.
  double zoom = 1;
  /// Yaw and pitch in radians, from the scene's own starting view.
  glm::vec2 turn{0, 0};
  /// Whether a flat picture goes on past its edges.
  bool tiled = false;
  /// Yaw and pitch in radians, from the key light's own starting place.
  glm::vec2 light{0, 0};
  /// In stops. It and the tone map apply to lit scenes and to HDR textures.
  float exposure = 0;
  ToneMap tone_map = ToneMap::neutral;
  Solid solid = Solid::ball;
  /// Which of a material's or a model's images `flat` shows.
  int image = 0;
  /// Whether the other scenes show that image alone, unlit, where it is used.
  bool image_alone = false;

  friend bool operator==(const Camera&, const Camera&) = default;
};

/// `Camera::image`, or the last of that many.
[[nodiscard]] int shown_image(const Camera& camera, std::size_t images);
[[nodiscard]] std::vector<Extent> image_sizes(const Subject& subject);

/// Whether it has materials, and no model to put them on.
[[nodiscard]] inline bool is_loose_material(const Subject& subject) {
  return !subject.model && !subject.materials.empty();
}
/// Whether that fixed scene shades the subject as a material, and does not just show a picture.
[[nodiscard]] bool is_lit(std::string_view scene, const Subject& subject);

/// The camera for that scene. An unlit picture of 8 bits looks the same in an HDR format as in any other.
[[nodiscard]] Camera exposed_for(Camera camera, std::string_view scene, const Subject& subject);

class TileCache;

/// A scene that takes any format. It keeps a tile cache for each set of samplers that asks for one.
class Scene {
 public:
  explicit Scene(gl::Device& device);
  virtual ~Scene();

  /// A still, with every tile that it needs. It waits for the GPU if there is a cache.
  void draw(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target);
  /// One frame of many. It does not wait, so a tile that has just come into view is drawn from a coarser one.
  void draw_in_flight(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target);
  /// Shades the frame `passes` times over, in as many calls to OpenGL as one pass takes, from the tiles that
  /// are there.
  void draw_passes(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
                   int passes);

  /// Null if none of them is decoded through the cache.
  [[nodiscard]] TileCache* cache_of(const Samplers& samplers);
  /// What to tell a user whose last frame was not drawn in the way that was asked for; empty if it was.
  [[nodiscard]] virtual std::string shortfall() const { return {}; }

 protected:
  [[nodiscard]] gl::Device& device() const { return device_; }

 private:
  struct KeptCache;

  /// May replace some of `drawn`, which are `sources` or their look-ups in a cache.
  virtual void fit_to_driver(const Samplers& /*sources*/, Samplers& /*drawn*/) {}
  virtual void shade(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
                     int passes) = 0;

  gl::Device& device_;
  std::vector<KeptCache> caches_;
};

enum class SceneKind {
  /// Draws textures that were encoded beforehand.
  fixed,
  /// Compresses its textures as it runs.
  encoding,
  /// Loads its textures as it runs.
  streaming,
};

struct SceneInfo {
  std::string_view name;
  std::string_view summary;
  SceneKind kind = SceneKind::fixed;
  bool animated = true;
  Cast cast = Cast::picture;
};

[[nodiscard]] std::span<const SceneInfo> scenes();
/// Throws Error{usage} with the list of scenes.
[[nodiscard]] const SceneInfo& find_scene(std::string_view name);

/// Throws Error{usage} unless the scene is a fixed one. The device must outlive it.
[[nodiscard]] std::unique_ptr<Scene> make_scene(std::string_view name, gl::Device& device,
                                                const Subject& subject);

/// The program of a scene whose fragment shader samples one texture, as `albedo_sample`. A scene with one
/// texture compiles its constants in, as `export` does; one with many shares programs. The files must be
/// string literals. An HDR texture is shown through the camera's exposure and tone map, with NaN in magenta
/// and infinity in cyan.
[[nodiscard]] std::shared_ptr<const gl::Program> albedo_program(gl::Device& device,
                                                                std::string_view vertex_file,
                                                                std::string_view fragment_file,
                                                                const std::shared_ptr<const Sampler>& sampler,
                                                                const Camera& camera,
                                                                Constants where = Constants::compiled_in);

/// Sets the uniforms of `shaders/scenes/tone_map.glsl`.
void set_tone_map(const gl::Program& program, const Camera& camera);

/// A perspective projection that puts the top of the picture in row 0.
[[nodiscard]] glm::mat4 perspective(float vertical_radians, Extent frame, float nearest, float farthest);
/// From world to eye, for a camera at the origin that has turned from looking down -z.
[[nodiscard]] glm::mat4 turned(glm::vec2 yaw_and_pitch);

}  // namespace wavetex
