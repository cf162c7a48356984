#include "codecs/image/mips.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/image/channels.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr.hpp"
#include "codecs/image/srgb.hpp"

namespace wavetex {
namespace {

/// Maps stored values to the space in which they are averaged, and back.
class Transfer {
 public:
  using Texel = Rgba;
  using Real = float;

  explicit Transfer(bool srgb) {
    for (int value = 0; value < 256; ++value) {
      const double x = value / 255.0;
      linear_[value] = static_cast<float>(srgb ? srgb_to_linear(x) : x);
    }
    int value = 0;
    for (int step = 0; step <= steps; ++step) {
      while (value < 255 && static_cast<float>(2 * step + 1) >= (linear_[value] + linear_[value + 1]) * steps)
        ++value;
      stored_[step] = static_cast<std::uint8_t>(value);
    }
  }
  [[nodiscard]] float to_linear(std::uint8_t value) const { return linear_[value]; }
  [[nodiscard]] std::uint8_t to_stored(float linear) const {
    return stored_[std::min(static_cast<int>(linear * steps), steps)];
  }

 private:
  static constexpr int steps = 1 << 15;
  std::array<float, 256> linear_{};
  std::array<std::uint8_t, steps + 1> stored_{};
};

/// The same for 16 bits, where a table of the way back would be too large.
class DeepTransfer {
 public:
  using Texel = DeepTexel;
  using Real = double;

  explicit DeepTransfer(bool srgb) {
    if (!srgb) return;
    linear_.resize(white + 1);
    for (int value = 0; value <= white; ++value) linear_[value] = srgb_to_linear(value / double{white});
  }
  [[nodiscard]] double to_linear(std::uint16_t value) const {
    return linear_.empty() ? value / double{white} : linear_[value];
  }
  [[nodiscard]] std::uint16_t to_stored(double linear) const {
    if (linear_.empty()) return static_cast<std::uint16_t>(std::lround(std::clamp(linear, 0.0, 1.0) * white));
    const auto above = std::lower_bound(linear_.begin() + 1, linear_.end() - 1, linear);
    return static_cast<std::uint16_t>(above - linear_.begin() -
                                      (linear - above[-1] < *above - linear ? 1 : 0));
  }

 private:
  static constexpr int white = white_of<DeepTexel>;
  std::vector<double> linear_;
};

template <class AnyTransfer>
const AnyTransfer& transfer_for(const MipFilter& filter) {
  if (filter.decodes_srgb) {
    static const AnyTransfer srgb(true);
    return srgb;
  }
  static const AnyTransfer plain(false);
  return plain;
}

/// The source texels under one new texel, along one axis.
struct Footprint {
  int first = 0;
  std::vector<float> weights;
};

std::vector<Footprint> footprints(int from, int to) {
  std::vector<Footprint> result(to);
  for (int i = 0; i < to; ++i) {
    // In units of 1/to of a source texel, where every edge is a whole number.
    const int start = i * from;
    result[i].first = start / to;
    for (int source = start / to; source * to < start + from; ++source) {
      const int covered = std::min((source + 1) * to, start + from) - std::max(source * to, start);
      result[i].weights.push_back(static_cast<float>(covered) / static_cast<float>(from));
    }
  }
  return result;
}

template <class AnyTransfer, class Texel = typename AnyTransfer::Texel>
Texel average(const Texel* texels, int width, const Footprint& across, const Footprint& down,
              const AnyTransfer& transfer, const MipFilter& filter) {
  using Real = typename AnyTransfer::Real;
  constexpr auto white = static_cast<ChannelOf<Texel>>(white_of<Texel>);
  std::array<Real, 3> sum{};
  Real total = 0;
  Real alpha = 0;
  for (int j = 0; j < std::ssize(down.weights); ++j) {
    const Texel* row = texels + std::ptrdiff_t{down.first + j} * width + across.first;
    for (int i = 0; i < std::ssize(across.weights); ++i) {
      const Real area = down.weights[j] * across.weights[i];
      // The trace of weight keeps the colour of a region that is wholly transparent.
      const Real weight = filter.weights_by_alpha ? area * (row[i][3] + Real{1e-7F}) : area;
      for (int c = 0; c < 3; ++c) sum[c] += weight * transfer.to_linear(row[i][c]);
      total += weight;
      alpha += area * row[i][3];
    }
  }
  const auto opacity = static_cast<ChannelOf<Texel>>(std::min<Real>(alpha + 0.5F, white));
  for (Real& channel : sum) channel /= total;
  if (filter.renormalises) {
    const Real length = std::sqrt(square(sum[0] - 0.5F) + square(sum[1] - 0.5F) + square(sum[2] - 0.5F));
    if (length < 0.01F) return {white / 2 + 1, white / 2 + 1, white, opacity};
    for (Real& channel : sum) channel = 0.5F + 0.5F * (channel - 0.5F) / length;
  }
  return {transfer.to_stored(sum[0]), transfer.to_stored(sum[1]), transfer.to_stored(sum[2]), opacity};
}

HdrTexel average_light(const HdrImage& image, const Footprint& across, const Footprint& down,
                       bool weights_by_alpha) {
  std::array<double, 4> sum{};
  double total = 0;
  for (int j = 0; j < std::ssize(down.weights); ++j) {
    const HdrTexel* row =
        image.texels.data() + std::ptrdiff_t{down.first + j} * image.size.width + across.first;
    for (int i = 0; i < std::ssize(across.weights); ++i) {
      const double area = down.weights[j] * across.weights[i];
      const double alpha = to_float(row[i][3]);
      // The trace of weight is too slight for even the brightest hidden texel to show.
      const double weight = weights_by_alpha ? area * (std::max(alpha, 0.0) + 1e-15) : area;
      for (int c = 0; c < 3; ++c) sum[c] += weight * to_float(row[i][c]);
      total += weight;
      sum[3] += area * alpha;
    }
  }
  HdrTexel mean;
  for (int c = 0; c < 4; ++c) mean[c] = to_half(static_cast<float>(c < 3 ? sum[c] / total : sum[c]));
  return mean;
}

template <class AnyTransfer, class Texel>
void shrink_texels(const Texel* from, Extent from_size, Texel* to, Extent size, const MipFilter& filter) {
  const auto& transfer = transfer_for<AnyTransfer>(filter);
  const auto columns = footprints(from_size.width, size.width);
  const auto rows = footprints(from_size.height, size.height);
  parallel_for(size.height, [&](int y) {
    Texel* row = to + std::ptrdiff_t{y} * size.width;
    for (int x = 0; x < size.width; ++x)
      row[x] = average(from, from_size.width, columns[x], rows[y], transfer, filter);
  });
}

}  // namespace

MipFilter::MipFilter(Content content)
    : decodes_srgb(content == Content::colour),
      weights_by_alpha(content == Content::colour),
      renormalises(content == Content::normals) {}

// Opaque colour takes the same arithmetic as colour with opacity, so that the two round alike.
MipFilter::MipFilter(const Description& description, ColourSpace colour_space)
    : decodes_srgb(description.role == Role::colour && colour_space == ColourSpace::srgb),
      weights_by_alpha(description.alpha == Alpha::opacity || description.alpha == Alpha::cutout ||
                       (description.alpha == Alpha::none && decodes_srgb)),
      renormalises(description.role == Role::normal && is_stored_plainly(description)) {}

Image shrink(ImageView image, Extent size, const MipFilter& filter) {
  Image result(size);
  shrink_texels<Transfer>(image.row(0), image.size(), result.row(0), size, filter);
  return result;
}

Image next_mip(ImageView image, const MipFilter& filter) {
  return shrink(image, level_extent(image.size(), 1), filter);
}

DeepImage next_mip(const DeepImage& image, const MipFilter& filter) {
  DeepImage mip = blank_deep_image(level_extent(image.size, 1));
  shrink_texels<DeepTransfer>(image.texels.data(), image.size, mip.texels.data(), mip.size, filter);
  return mip;
}

HdrImage next_mip(const HdrImage& image, const MipFilter& filter) {
  HdrImage mip = blank_hdr_image(level_extent(image.size, 1));
  const auto columns = footprints(image.size.width, mip.size.width);
  const auto rows = footprints(image.size.height, mip.size.height);
  parallel_for(mip.size.height, [&](int y) {
    HdrTexel* row = mip.texels.data() + std::ptrdiff_t{y} * mip.size.width;
    for (int x = 0; x < mip.size.width; ++x)
      row[x] = average_light(image, columns[x], rows[y], filter.weights_by_alpha);
  });
  return mip;
}

}  // namespace wavetex
