#pragma once

#include <memory>
#include <vector>

#include "renderer/textures/sampler.hpp"

// From a texture in memory to a sampler, by whichever route the options ask for.

namespace wavetex {

/// The half of an upload that needs no OpenGL.
struct PreparedTexture {
  SamplerPlan plan;
  SamplerOptions options;
  Texels texels;
  /// A supercompressed texture that the GPU unpacks itself, in place of the plan.
  std::vector<Texture> supercompressed;
  /// Takes the plan's place once it has been sent.
  std::shared_ptr<const Sampler> sent;
};

[[nodiscard]] PreparedTexture prepare(const Texture& texture, const SamplerOptions& options,
                                      gl::Capabilities capabilities);
/// Copies the plan's bytes to the GPU ahead of `upload`. Any context that shares its objects will do.
void send(PreparedTexture& prepared);
[[nodiscard]] std::shared_ptr<const Sampler> upload(gl::Device& device, PreparedTexture prepared);
[[nodiscard]] std::shared_ptr<const Sampler> upload(gl::Device& device, const Texture& texture,
                                                    const SamplerOptions& options);

/// All of a sampler's texels, decoded, in the format that its options keep them in.
[[nodiscard]] std::shared_ptr<const Sampler> decoded_on_load(gl::Device& device, const Sampler& source);

/// As `unpack`, in compute shaders.
[[nodiscard]] Texture unpack_on_gpu(gl::Device& device, const Texture& texture);

/// Decodes one level with a compute shader, and reads it back.
[[nodiscard]] Image decode_on_gpu(gl::Device& device, const Texture& texture, int level);
/// The same as linear half floats, which keeps the range of an HDR format.
[[nodiscard]] HdrImage decode_hdr_on_gpu(gl::Device& device, const Texture& texture, int level);

}  // namespace wavetex
