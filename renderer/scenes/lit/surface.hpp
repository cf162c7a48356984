#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "assets/subject.hpp"
#include "renderer/textures/sampler.hpp"

namespace wavetex {

/// A material as `shaders/scenes/lit/material.frag` takes it: what changes the shader's shape as GLSL, and
/// its numbers as uniforms. An image is sampled once for all the inputs that read it at one place.
class Surface {
 public:
  /// What is known of each of the subject's images.
  struct Map {
    Extent size;
    ColourSpace colour_space = ColourSpace::srgb;
  };

  Surface(Material material, std::span<const Map> maps);

  /// Without the maps that could not show.
  [[nodiscard]] const Material& material() const { return material_; }
  /// The subject's images that it samples, each in the sampler slot of its place here.
  [[nodiscard]] std::span<const int> images() const { return images_; }
  /// That of its first map's source, which gives its shape.
  [[nodiscard]] Extent picture_size() const {
    return fetches_.empty() ? Extent{1, 1} : fetches_[0].source_size;
  }
  /// Whether it has a map that tilts the normal, and the mesh's own tangents are those of that map.
  [[nodiscard]] bool takes_tangents() const;
  [[nodiscard]] bool takes_second_uvs() const;

  /// The part of the fragment shader before `material.frag`, and a hash of it that is quick to take.
  [[nodiscard]] std::string source(const Samplers& samplers) const;
  [[nodiscard]] std::size_t source_hash(const Samplers& samplers) const;
  /// For the vertex shader too.
  [[nodiscard]] std::string defines() const;
  void bind(const gl::Program& program, const Samplers& samplers) const;

 private:
  struct Fetch {
    /// Its channel means nothing.
    MapUse place;
    Extent source_size;
  };

  int fetch_for(Input input, std::span<const Map> maps);
  [[nodiscard]] int slot_of(int image) const;
  [[nodiscard]] bool gives_srgb(int slot, const Samplers& samplers) const;
  [[nodiscard]] std::string fetch_functions() const;

  Material material_;
  std::vector<int> images_;
  /// For each of those.
  std::vector<ColourSpace> colour_spaces_;
  std::vector<Fetch> fetches_;
  std::string glsl_;
  std::size_t glsl_hash_ = 0;
};

}  // namespace wavetex
