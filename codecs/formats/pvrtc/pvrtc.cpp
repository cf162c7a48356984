#include "codecs/formats/pvrtc/pvrtc.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/pvrtc/fit.hpp"

namespace wavetex::pvrtc {
namespace {

/// Five bits of each colour and four of alpha.
using Sample = std::array<int, 4>;

/// The first image's blue has one bit fewer.
Sample unpack_sample(int code, int missing_blue_bits) {
  const auto five_bits = [](int value, int bits) {
    return widen_to_byte(value & ((1 << bits) - 1), bits) >> 3;
  };
  const int bits = (code & 0x8000) != 0 ? 5 : 4;
  return {five_bits(code >> 2 * bits, bits), five_bits(code >> bits, bits),
          five_bits(code >> missing_blue_bits, bits - missing_blue_bits), bits == 5 ? 15 : code >> 11 & 14};
}

Bytes encode_level(ImageView image, const LevelRequest& request) {
  require_size(image.size());
  Fit fit(image, request.alpha);
  constexpr int free_rounds = 3;
  constexpr int rounds = 8;
  for (int round = 0; round < rounds; ++round) {
    const Job part = request.job.part(1.0 * round / rounds, (round + 1.0) / rounds);
    fit.choose_selectors();
    fit.refit_colours(round >= free_rounds, part);
  }
  fit.choose_selectors();
  return fit.words();
}

}  // namespace

bool holds_size(Extent size) {
  return std::has_single_bit(static_cast<unsigned>(size.width)) &&
         std::has_single_bit(static_cast<unsigned>(size.height));
}

void require_size(Extent size) {
  if (holds_size(size)) return;
  fail(ErrorKind::unsupported,
       "PVRTC needs sides that are powers of two, because its blocks lie in Morton order and wrap around; "
       "this is {}x{}",
       size.width, size.height);
}

std::size_t word_index(int x, int y, Extent grid) {
  const int side = std::min(grid.width, grid.height);
  return spread_bits(y & (side - 1)) | spread_bits(x & (side - 1)) << 1 |
         static_cast<std::size_t>((x | y) & -side) * side;
}

Image decode_words(ByteSpan words, Extent size) {
  const Extent grid = block_layout.grid(size);
  const auto word_at = [&](int x, int y) {
    return load<std::uint64_t>(&words[8 * word_index(x & (grid.width - 1), y & (grid.height - 1), grid)]);
  };
  Image image(size);
  // Each square of texels lies between the centres of four blocks.
  parallel_for(grid.height, [&](int top) {
    for (int left = 0; left < grid.width; ++left) {
      std::array<std::uint64_t, 4> corners{};
      std::array<std::array<Sample, 2>, 4> samples{};
      for (int i = 0; i < 4; ++i) {
        corners[i] = word_at(left + i % 2, top + i / 2);
        samples[i] = {unpack_sample(static_cast<int>(corners[i] >> 32 & 0xFFFF), 1),
                      unpack_sample(static_cast<int>(corners[i] >> 48), 0)};
      }
      for (int i = 0; i < 16; ++i) {
        const int u = i % 4;
        const int v = i / 4;
        const int x = (4 * left + 2 + u) & (4 * grid.width - 1);
        const int y = (4 * top + 2 + v) & (4 * grid.height - 1);
        if (x >= size.width || y >= size.height) continue;
        const std::uint64_t own = corners[v / 2 * 2 + u / 2];
        const auto selector = static_cast<int>(own >> 2 * (y % 4 * 4 + x % 4) & 3);
        const bool punched = (own >> 32 & 1) == 1;
        const int weight = (punched ? punch_through_weights : selector_weights)[selector];
        const auto enlarged = [&](int end, int c) {
          const int sum = (samples[0][end][c] * (4 - u) + samples[1][end][c] * u) * (4 - v) +
                          (samples[2][end][c] * (4 - u) + samples[3][end][c] * u) * v;
          return c < 3 ? (sum >> 1) + (sum >> 6) : sum + (sum >> 4);
        };
        for (int c = 0; c < 4; ++c)
          image.at(x, y)[c] = to_byte((enlarged(0, c) * (8 - weight) + enlarged(1, c) * weight) / 8);
        if (punched && selector == clear_selector) image.at(x, y).a = 0;
      }
    }
  });
  return image;
}

Format format() {
  return {.name = "pvrtc",
          .summary = "PVRTC1, colour and alpha at 4 bits a texel; sides are powers of two",
          .aliases = {"pvrtc1", "pvrtc4"},
          .encode = encode_level,
          .decode =
              [](const Texture& texture, int level) {
                return decode_words(texture.levels[level], level_extent(texture.size, level));
              },
          .layout = [](const Spec&) { return block_layout; },
          .holds_size = [](const Spec&, Extent size) { return holds_size(size); },
          .forms = standard_forms(),
          .uses_transparency = uses_transparency,
          .plan = plan};
}

}  // namespace wavetex::pvrtc
