#pragma once

#include <random>
#include <vector>

#include "tests/support/data.hpp"

namespace wavetex::testing {

/// BC1 textures with mips, as any encoder might write them: ours, cut-outs, and with a share of their blocks
/// replaced by random bytes, which have every order of endpoints and the largest coefficients.
[[nodiscard]] inline std::vector<Texture> made_bc1_textures() {
  std::vector<Texture> textures;
  for (const Extent size : {Extent{1, 1}, {67, 130}, {400, 300}, {1500, 5}})
    textures.push_back(encode(mixed_picture(size), Spec("bc1:quality=realtime"), {.mips = true}));
  textures.push_back(encode(mixed_picture({256, 256}, true), Spec("bc1"),
                            {.mips = true, .description = {.alpha = Alpha::cutout}}));
  std::mt19937 random(1);
  for (const std::size_t spacing : {1, 7}) {
    Bytes& blocks = textures.emplace_back(textures[2]).levels[0];
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (i / 8 % spacing == 0) blocks[i] = static_cast<std::uint8_t>(random());
    }
  }
  return textures;
}

[[nodiscard]] inline Texture as_exact_gst(const Texture& blocks) {
  std::vector<Image> mips;
  for (int level = 1; level < std::ssize(blocks.levels); ++level) mips.push_back(decode(blocks, level));
  return encode(decode(blocks), Spec("gst:exact=on"),
                {.mips = true, .description = blocks.description, .own_mips = mips, .stored = &blocks});
}

}  // namespace wavetex::testing
