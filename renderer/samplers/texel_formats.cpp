// The formats whose shaders decode one texel at a time: PVRTC and lossless.

#include <fmt/core.h>

#include "codecs/core/maths.hpp"
#include "codecs/lossless/lossless.hpp"
#include "codecs/pvrtc/pvrtc.hpp"
#include "renderer/samplers/planners.hpp"

namespace wavetex {
namespace {

int taps(const SamplerOptions& options) { return options.filtering == Filtering::nearest ? 1 : 4; }

}  // namespace

SamplerPlan plan_pvrtc(const Texture& texture, const SamplerOptions& options) {
  ByteWriter words;
  std::string starts;
  for (const Bytes& level : texture.levels) {
    starts += fmt::format("{}{}", starts.empty() ? "" : ", ", words.size() / 8);
    words.append(level);
  }
  return {sampler_preamble(texture.size, texture.levels.size(), options) +
              fmt::format("const int TEX_starts[] = int[]({});\n", starts) +
              gl::shader_source("samplers/pvrtc.glsl"),
          {data_buffer("words", GL_RG32UI, words.finish())},
          4 * taps(options),
          true};
}

SamplerPlan plan_lossless(const Texture& texture, const SamplerOptions& options) {
  // `nodes` starts with two words for each level: its header, and where its nodes and leaves start.
  ByteWriter descriptors;
  ByteWriter nodes;
  ByteWriter leaves;
  int height = 0;
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    const lossless::Tree tree(texture, level);
    const ByteSpan bytes = texture.levels[level];
    int span = 1;
    for (int row = 0; row < tree.height(); ++row) span *= lossless::fan_out;
    descriptors.write(tree.header());
    for (const std::size_t value : {2 * texture.levels.size() + nodes.size() / lossless::node_bytes,
                                    leaves.size() / 4, std::size_t{1} * span, std::size_t{0}})
      descriptors.u32(value);
    nodes.append(bytes.subspan(sizeof(lossless::Header), tree.first_leaf() - sizeof(lossless::Header)));
    leaves.append(bytes.subspan(tree.first_leaf()));
    height = std::max(height, tree.height());
  }
  descriptors.append(nodes.view());
  leaves.append(Bytes(16));  // Reads take two words, and a level may have no leaves.
  return {sampler_preamble(texture.size, texture.levels.size(), options) +
              gl::shader_source("samplers/lossless.glsl"),
          {data_buffer("nodes", GL_RGBA32UI, descriptors.finish()),
           data_buffer("leaves", GL_R32UI, leaves.finish())},
          2 + (height + 8) * taps(options),
          true};
}

}  // namespace wavetex
