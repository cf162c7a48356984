#include "codecs/image/metrics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <numbers>
#include <numeric>
#include <vector>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/coverage.hpp"
#include "codecs/image/deep.hpp"

namespace wavetex {
namespace {

/// A run of channels.
struct ChannelRange {
  int first;
  int count;
};

ChannelRange colour_range(Channels channels) {
  return {0, channels == Channels::grey ? 1 : channels == Channels::rg ? 2 : 3};
}

void check_sizes(ImageView source, ImageView decoded) {
  if (source.size() == decoded.size()) return;
  fail(ErrorKind::unsupported, "images of {}x{} and {}x{} cannot be compared", source.width(),
       source.height(), decoded.width(), decoded.height());
}

/// Adds in a fixed order, so the sum does not depend on the threads.
double parallel_sum(int count, const std::function<double(int)>& term) {
  std::vector<double> terms(count);
  parallel_for(count, [&](int i) { terms[i] = term(i); });
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

/// `sum` over the number of texels that show. Where none does, nothing is wrong.
double per_shown_texel(double sum, Extent size, const Visibility& visibility) {
  return sum / static_cast<double>(std::max<std::size_t>(size.area() - visibility.hidden_count(), 1));
}

/// Of `count` texels of row `y`, from `left` on.
double squared_error(ImageView source, ImageView decoded, int left, int y, int count, ChannelRange range,
                     const Visibility& visibility) {
  std::array<std::uint32_t, 4> sums{};  // A row of the longest side still fits.
  const auto add = [&sums, a = source.row(y), b = decoded.row(y)](int x) {
    for (int c = 0; c < 4; ++c) sums[c] += square(a[x][c] - b[x][c]);
  };
  if (visibility.hides_any()) {
    for (int x = left; x < left + count; ++x) {
      if (visibility.shows(x, y)) add(x);
    }
  } else {
    for (int x = left; x < left + count; ++x) add(x);
  }
  return std::accumulate(sums.begin() + range.first, sums.begin() + range.first + range.count, 0.0);
}

double mse_of(ImageView source, ImageView decoded, ChannelRange range, const Visibility& visibility = {}) {
  check_sizes(source, decoded);
  const double sum = parallel_sum(source.height(), [&](int y) {
    return squared_error(source, decoded, 0, y, source.width(), range, visibility);
  });
  return per_shown_texel(sum, source.size(), visibility) / range.count;
}

/// The mean of `error(a, b)`, which takes texels whose channels run from 0 to 1, in squared 8-bit levels.
template <class Texel, class TexelError>
double mean_over(const Texel* source, const Texel* decoded, Extent size, TexelError error,
                 const Visibility& visibility = {}) {
  const auto unit = [](const Texel& texel) {
    constexpr double scale = 1.0 / white_of<Texel>;
    return std::array{texel[0] * scale, texel[1] * scale, texel[2] * scale, texel[3] * scale};
  };
  const double sum = parallel_sum(size.height, [&](int y) {
    double row = 0;
    for (int x = 0, i = y * size.width; x < size.width; ++x, ++i) {
      if (visibility.shows(x, y)) row += error(unit(source[i]), unit(decoded[i]));
    }
    return row;
  });
  return per_shown_texel(square(255.0) * sum, size, visibility);
}

using UnitTexel = std::array<double, 4>;

double mean_square(const UnitTexel& a, const UnitTexel& b, ChannelRange range) {
  double sum = 0;
  for (int c = range.first; c < range.first + range.count; ++c) sum += square(a[c] - b[c]);
  return sum / range.count;
}

template <class Texel>
double psnr_with_alpha_of(const Texel* source, const Texel* decoded, Extent size, Channels channels,
                          const Description& description) {
  const int colours = colour_range(channels).count;
  const double cutoff = (lowest_passing_alpha(description.cutoff) - 0.5) / 255;
  const Alpha meaning = description.alpha.value_or(Alpha::opacity);
  return psnr_from_mse(mean_over(source, decoded, size, [=](UnitTexel a, UnitTexel b) {
    if (meaning == Alpha::data)
      return (colours * mean_square(a, b, {0, colours}) + square(a[3] - b[3])) / (colours + 1);
    if (meaning == Alpha::cutout) {
      a[3] = a[3] >= cutoff ? 1 : 0;
      b[3] = b[3] >= cutoff ? 1 : 0;
    }
    double sum = 0;
    for (int c = 0; c < colours; ++c) {
      const double over_black = a[c] * a[3] - b[c] * b[3];
      sum += square(over_black) + square(over_black - (a[3] - b[3]));
    }
    return sum / (2 * colours);
  }));
}

Plane rms_map(ImageView source, ImageView decoded, Extent cell, ChannelRange range,
              const Visibility& visibility = {}) {
  check_sizes(source, decoded);
  Plane map(block_grid(source.size(), cell));
  parallel_for(map.height(), [&](int j) {
    const int rows = std::min(cell.height, source.height() - j * cell.height);
    for (int i = 0; i < map.width(); ++i) {
      const int x = i * cell.width;
      const int columns = std::min(cell.width, source.width() - x);
      double sum = 0;
      int shown = rows * columns;
      for (int y = j * cell.height; y < j * cell.height + rows; ++y) {
        sum += squared_error(source, decoded, x, y, columns, range, visibility);
        for (int k = 0; visibility.hides_any() && k < columns; ++k)
          shown -= visibility.shows(x + k, y) ? 0 : 1;
      }
      map.at(i, j) = static_cast<float>(std::sqrt(sum / (std::max(shown, 1) * range.count)));
    }
  });
  return map;
}

double angular_error(ImageView source, ImageView decoded, Channels channels, const Visibility& visibility) {
  const auto normal = [channels](Rgba texel) {
    auto v = to_vector(texel);
    if (channels == Channels::rg) v[2] = std::sqrt(std::max(0.0F, 1 - square(v[0]) - square(v[1])));
    return v;
  };
  const double sum = parallel_sum(source.height(), [&](int y) {
    double row = 0;
    for (int x = 0; x < source.width(); ++x) {
      if (!visibility.shows(x, y)) continue;
      const auto a = normal(source.at(x, y));
      const auto b = normal(decoded.at(x, y));
      const float cross = std::sqrt(square(a[1] * b[2] - a[2] * b[1]) + square(a[2] * b[0] - a[0] * b[2]) +
                                    square(a[0] * b[1] - a[1] * b[0]));
      row += std::atan2(cross, a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
    }
    return row;
  });
  return per_shown_texel(sum, source.size(), visibility) * 180 / std::numbers::pi;
}

constexpr int ssim_radius = 5;
constexpr std::array<float, 2 * ssim_radius + 1> gaussian{0.0010284F, 0.0075988F, 0.0360008F, 0.1093607F,
                                                          0.2130055F, 0.2660116F, 0.2130055F, 0.1093607F,
                                                          0.0360008F, 0.0075988F, 0.0010284F};

/// Smooths along one axis, in which neighbours lie `stride` apart.
void smooth(const float* in, std::ptrdiff_t stride, float* out, int count) {
  for (int x = 0; x < count; ++x) {
    float sum = 0;
    for (int tap = 0; tap < std::ssize(gaussian); ++tap) sum += gaussian[tap] * in[x + tap * stride];
    out[x] = sum;
  }
}

/// The sum of SSIM over `rows` rows from `top`. Past an edge the last texel repeats.
double ssim_sum(ImageView source, ImageView decoded, Channels channels, const Visibility& visibility, int top,
                int rows) {
  // Centred on zero, which keeps the variances precise in single precision.
  const auto luma = [channels](Rgba t) {
    if (channels == Channels::grey) return t.r - 128.0F;
    return (channels == Channels::rg ? 0.5F * t.r + 0.5F * t.g : 0.299F * t.r + 0.587F * t.g + 0.114F * t.b) -
           128;
  };
  const int width = source.width();
  enum Moment { mean_a, mean_b, squares, product, moment_count };
  Plane line({width + 2 * ssim_radius, moment_count});
  Plane across({width * moment_count, rows + 2 * ssim_radius});
  for (int j = 0; j < across.height(); ++j) {
    const int y = std::clamp(top + j - ssim_radius, 0, source.height() - 1);
    for (int i = 0; i < line.width(); ++i) {
      const int x = std::clamp(i - ssim_radius, 0, width - 1);
      const float a = line.at(i, mean_a) = luma(source.at(x, y));
      const float b = line.at(i, mean_b) = luma(decoded.at(x, y));
      line.at(i, squares) = a * a + b * b;
      line.at(i, product) = a * b;
    }
    for (int m = 0; m < moment_count; ++m) smooth(line.row(m), 1, &across.at(m * width, j), width);
  }
  constexpr float c1 = square(0.01F * 255);
  constexpr float c2 = square(0.03F * 255);
  Plane local({width, moment_count});
  double sum = 0;
  for (int j = 0; j < rows; ++j) {
    smooth(across.row(j), across.width(), local.row(0), across.width());
    for (int x = 0; x < width; ++x) {
      if (!visibility.shows(x, top + j)) continue;
      const float a = local.at(x, mean_a);
      const float b = local.at(x, mean_b);
      sum += (2 * (a + 128) * (b + 128) + c1) * (2 * (local.at(x, product) - a * b) + c2) /
             ((square(a + 128) + square(b + 128) + c1) * (local.at(x, squares) - (a * a + b * b) + c2));
    }
  }
  return sum;
}

}  // namespace

double psnr_from_mse(double mean_squared_error) {
  if (mean_squared_error <= 0) return std::numeric_limits<double>::infinity();
  return 10 * std::log10(255.0 * 255.0 / mean_squared_error);
}

double psnr(ImageView source, ImageView decoded, Channels channels, const Visibility& visibility) {
  return psnr_from_mse(mean_squared_error(source, decoded, channels, visibility));
}

double mean_squared_error(ImageView source, ImageView decoded, Channels channels,
                          const Visibility& visibility) {
  return mse_of(source, decoded, colour_range(channels), visibility);
}

double ssim(ImageView source, ImageView decoded, Channels channels, const Visibility& visibility) {
  check_sizes(source, decoded);
  if (visibility.hidden_count() == source.size().area()) return 1;
  ImagePair pair;
  if (visibility.hides_any()) {
    pair = with_equal_hidden_colour(source, decoded, visibility);
    source = pair.source;
    decoded = pair.decoded;
  }
  constexpr int strip = 64;
  const double sum = parallel_sum(ceil_div(source.height(), strip), [&](int i) {
    return ssim_sum(source, decoded, channels, visibility, i * strip,
                    std::min(strip, source.height() - i * strip));
  });
  return std::min(1.0, per_shown_texel(sum, source.size(), visibility));
}

double psnr_with_alpha(ImageView source, ImageView decoded, Channels channels,
                       const Description& description) {
  check_sizes(source, decoded);
  return psnr_with_alpha_of(source.row(0), decoded.row(0), source.size(), channels, description);
}

Fidelity measure_fidelity(ImageView source, ImageView decoded, Channels channels,
                          const Description& description, const Visibility& visibility) {
  Fidelity result{psnr(source, decoded, channels, visibility), ssim(source, decoded, channels, visibility)};
  if (has_alpha(source)) {
    result.alpha_psnr = psnr_from_mse(mse_of(source, decoded, {3, 1}));
    result.psnr_with_alpha = psnr_with_alpha(source, decoded, channels, description);
  }
  if (channels == Channels::rg ||
      (channels != Channels::grey && (description.role == Role::normal || is_normal_map(source)))) {
    result.angular_error = angular_error(source, decoded, channels, visibility);
  }
  return result;
}

void measure_deep_psnr(Fidelity& fidelity, const DeepImage& source, const DeepImage& decoded,
                       Channels channels, const Description& description, const Visibility& visibility) {
  if (source.size != decoded.size)
    fail(ErrorKind::unsupported, "images of different sizes cannot be compared");
  const auto psnr_of = [&](ChannelRange range, const Visibility& counted) {
    return psnr_from_mse(mean_over(
        source.texels.data(), decoded.texels.data(), source.size,
        [range](const UnitTexel& a, const UnitTexel& b) { return mean_square(a, b, range); }, counted));
  };
  fidelity.psnr = psnr_of(colour_range(channels), visibility);
  if (std::ranges::all_of(source.texels,
                          [](const DeepTexel& texel) { return texel[3] == white_of<DeepTexel>; }))
    return;
  fidelity.alpha_psnr = psnr_of({3, 1}, {});
  fidelity.psnr_with_alpha =
      psnr_with_alpha_of(source.texels.data(), decoded.texels.data(), source.size, channels, description);
}

Plane error_map(ImageView source, ImageView decoded, Extent cell, Channels channels,
                const Visibility& visibility) {
  return rms_map(source, decoded, cell, colour_range(channels), visibility);
}

Plane alpha_error_map(ImageView source, ImageView decoded, Extent cell) {
  return rms_map(source, decoded, cell, {3, 1});
}

}  // namespace wavetex
