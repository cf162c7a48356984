#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/sampling/planning.hpp"
#include "renderer/gl/device.hpp"

namespace wavetex {

/// When a format that the texture unit cannot read is decoded.
enum class Decode {
  sample,
  /// All of it, once, in a compute shader.
  load,
  /// What is on screen, once, into the tile cache.
  cache,
};
inline constexpr std::array<std::string_view, 3> decode_names{"sample", "load", "cache"};

struct Decoding {
  Decode when = Decode::sample;
  /// What decoded texels are kept as: `rgba8`, or a format with a real-time encoder.
  Spec transcode{};
  /// The most that the tile cache may take. Without it, the cache follows what its frames need.
  std::optional<std::size_t> cache_bytes{};

  friend bool operator==(const Decoding&, const Decoding&) = default;
};

/// `PlanOptions`, and what the renderer adds to them.
struct SamplerOptions {
  Filtering filtering = Filtering::trilinear;
  Wrap wrap = Wrap::repeat;
  int first_level = 0;
  Reconstruction reconstruction = Reconstruction::indirect;
  Decoding decoding{};
  /// Whether sRGB is blended as linear light. The scenes get sRGB values either way.
  bool linear_light = false;
  /// If set, alpha comes out as 1 from this value up, and otherwise as 0.
  std::optional<float> alpha_test{};

  [[nodiscard]] PlanOptions for_plan(gl::Capabilities capabilities = {}) const;
  friend bool operator==(const SamplerOptions&, const SamplerOptions&) = default;
};

/// What a sampler samples.
struct Texels {
  /// Of the levels that are on the GPU.
  Extent size;
  int levels = 1;
  Description description{};
  /// Whether the format is HDR. Its colour is then sampled as linear light of any strength, and not as sRGB.
  bool is_hdr = false;
};

/// The OpenGL format in which the texture unit samples these blocks or texels, or 0 if it cannot.
[[nodiscard]] GLenum driver_format(const Spec& spec, gl::Capabilities capabilities);

/// A texture on the GPU, with the GLSL that samples it.
class Sampler {
 public:
  /// No plan has more resources, so the texture units of two slots are this far apart.
  static constexpr int units = 4;

  /// What it takes of a shader's texture and image units, of which a driver may have as few as 16 and 8.
  struct Needs {
    int textures = 0;
    int images = 0;
  };

  /// OpenGL's names of textures that someone else owns, and keeps alive for as long as the sampler is used.
  struct Borrowed {
    /// One for each of the plan's resources.
    std::vector<GLuint> textures;
    /// The tile cache's requests.
    GLuint requests = 0;
  };

  /// Throws Error{too_large} if the driver cannot hold it.
  explicit Sampler(SamplerPlan plan, SamplerOptions options = {}, const Texels& texels = {});
  /// Samples a texture that is on the GPU already and takes `bytes` there.
  Sampler(gl::Texture texture, std::size_t bytes, SamplerOptions options,
          const Description& description = {});
  Sampler(SamplerPlan plan, SamplerOptions options, const Texels& texels, Borrowed borrowed);

  /// Defines `vec4 <prefix>sample(vec2 uv, vec2 ddx, vec2 ddy)`, for a scene, after `bind(slot)`.
  [[nodiscard]] std::string source(std::string_view prefix, Constants where = Constants::compiled_in,
                                   int slot = 0) const;
  /// The same without the alpha test and for a uniform block, for a shader that decodes texels to keep them.
  [[nodiscard]] std::string decoder_source(std::string_view prefix) const;
  /// The same for all samplers whose `source` is, and so which can share a program.
  [[nodiscard]] std::size_t source_hash(Constants where = Constants::compiled_in) const {
    return source_hashes_[static_cast<int>(where)];
  }
  void bind(int slot = 0) const;

  /// As they apply to this texture: a format that the texture unit reads has nothing to decode, and data has
  /// no light.
  [[nodiscard]] const SamplerOptions& options() const { return options_; }
  [[nodiscard]] const Texels& texels() const { return texels_; }
  [[nodiscard]] std::size_t gpu_bytes() const { return gpu_bytes_; }
  [[nodiscard]] Needs needs() const {
    return {static_cast<int>(plan_.resources.size()), borrowed_.requests != 0 ? 1 : 0};
  }
  [[nodiscard]] int fetches() const { return plan_.fetches; }
  [[nodiscard]] bool stand_in() const { return plan_.stand_in; }
  /// The format that the texture unit decodes, or 0 if the shader does the decoding.
  [[nodiscard]] GLenum driver_format() const { return plan_.decodes_in_shader ? 0 : textures_[0].format(); }

 private:
  void finish();

  /// Without its bytes.
  SamplerPlan plan_;
  SamplerOptions options_;
  Texels texels_;
  std::array<std::size_t, 2> source_hashes_{};
  gl::Buffer constants_;
  std::vector<gl::Buffer> buffers_;
  std::vector<gl::Texture> textures_;
  Borrowed borrowed_;
  std::size_t gpu_bytes_ = 0;
};

/// One sampler for each of a subject's images.
using Samplers = std::vector<std::shared_ptr<const Sampler>>;

inline constexpr std::string_view trilinear_fallback =
    "a texture that is decoded at each sample falls back to trilinear filtering; decoded on load or through "
    "the tile cache, it is anisotropic";
/// What to tell a user whose filter these samplers cannot give; empty if they can.
[[nodiscard]] std::string filtering_shortfall(const Samplers& samplers);

}  // namespace wavetex
