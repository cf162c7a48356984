#include "app/study/frame_error.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "codecs/image/content.hpp"
#include "codecs/image/flip.hpp"
#include "codecs/image/metrics.hpp"

namespace wavetex::app {
namespace {

/// FLIP goes up to 1, but compression seldom gets past this, and would be lost in the ramp's dark end.
constexpr float hottest_flip = 0.4F;

}  // namespace

FrameError frame_error(ImageView original, ImageView frame, const Description& description, const Job& job) {
  // A frame has been through the sampler and the alpha test, so all that is left to know is if alpha blends.
  const Description shown{.alpha = description.alpha == Alpha::data ? Alpha::data : Alpha::opacity};
  const FlipMap flip = flip_map(original, frame, Channels::rgba, shown, job);
  std::array<Rgba, 256> colours{};
  for (std::size_t i = 0; i < colours.size(); ++i)
    colours[i] = heat_colour(static_cast<float>(i) / 255 / hottest_flip);
  FrameError result{Image(frame.size()), flip.mean};
  std::ranges::transform(flip.errors.values(), result.map.texels().begin(),
                         [&colours](std::uint8_t error) { return colours[error]; });
  return result;
}

double frame_psnr(ImageView original, ImageView frame, const Description& description) {
  if (description.alpha == Alpha::data || !has_alpha(original)) return psnr(original, frame);
  return psnr_with_alpha(original, frame, Channels::rgba);
}

std::vector<LegendEntry> frame_error_legend() {
  return heat_map("", Plane({1, 1}), {}, hottest_flip, "FLIP").legend;
}

}  // namespace wavetex::app
