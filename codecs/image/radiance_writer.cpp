#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/hdr_writers.hpp"

namespace wavetex {
namespace {

using Rgbe = std::array<std::uint8_t, 4>;

Rgbe to_rgbe(const HdrTexel& texel) {
  constexpr int fraction_bits = 8;
  constexpr int exponent_bias = 128;
  const std::array light{to_float(texel[0]), to_float(texel[1]), to_float(texel[2])};
  const float largest = std::ranges::max(light);
  if (largest == 0) return {};
  int exponent = 0;
  // A fraction that would round to 256 takes the next exponent.
  if (std::frexp(largest, &exponent) >= 255.5F / 256) ++exponent;
  Rgbe stored{0, 0, 0, static_cast<std::uint8_t>(exponent + exponent_bias)};
  for (int c = 0; c < 3; ++c)
    stored[c] = static_cast<std::uint8_t>(std::lround(std::ldexp(light[c], fraction_bits - exponent)));
  return stored;
}

/// One of a scanline's four planes, as runs and stretches of literals.
void write_plane(ByteWriter& out, ByteSpan plane) {
  constexpr std::size_t longest = 127;
  constexpr std::size_t run_mark = 128;
  /// A shorter one would save nothing once the literals around it are split.
  constexpr std::size_t shortest_run = 4;
  const auto run_at = [&](std::size_t x) {
    std::size_t count = 1;
    while (count < longest && x + count < plane.size() && plane[x + count] == plane[x]) ++count;
    return count;
  };
  for (std::size_t x = 0; x < plane.size();) {
    std::size_t count = run_at(x);
    if (count >= shortest_run) {
      out.u8(run_mark + count);
      out.u8(plane[x]);
    } else {
      while (count < longest && x + count < plane.size() && run_at(x + count) < shortest_run) ++count;
      out.u8(count);
      out.append(plane.subspan(x, count));
    }
    x += count;
  }
}

void write_scanline(ByteWriter& out, std::span<const HdrTexel> texels) {
  constexpr std::size_t shortest_planar = 8;
  std::vector<Rgbe> line(texels.size());
  std::ranges::transform(texels, line.begin(), to_rgbe);
  if (line.size() < shortest_planar) return out.append(bytes_of(line));
  for (const std::size_t byte : std::array<std::size_t, 4>{2, 2, line.size() / 256, line.size() % 256})
    out.u8(byte);
  Bytes plane(line.size());
  for (int c = 0; c < 4; ++c) {
    std::ranges::transform(line, plane.begin(), [c](Rgbe stored) { return stored[c]; });
    write_plane(out, plane);
  }
}

}  // namespace

Bytes write_radiance(const HdrImage& image, std::vector<std::string>& warnings) {
  const std::optional<HeldLevels> held =
      held_within(Range::hdr, Channels::rgb, "a Radiance file", {&image, 1});
  if (held && !held->warning.empty()) warnings.push_back(held->warning);
  if (std::ranges::any_of(image.texels, [](const HdrTexel& texel) { return texel[3] != half_one; }))
    warnings.emplace_back("a Radiance file has no alpha, which is left out; .exr keeps it");
  const auto [width, height] = image.size;
  const std::span<const HdrTexel> texels = (held ? held->levels[0] : image).texels;
  ByteWriter out;
  out.append(bytes_of(fmt::format("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {} +X {}\n", height, width)));
  for (int y = 0; y < height; ++y) write_scanline(out, texels.subspan(std::size_t{1} * y * width, width));
  return out.finish();
}

}  // namespace wavetex
