#include "codecs/adaptive/colour_basis.hpp"

#include <algorithm>
#include <cmath>

#include "codecs/image/content.hpp"

namespace wavetex::adaptive {
namespace {

using Matrix = std::array<std::array<double, 3>, 3>;

/// Strong edges are weighted down: bits go with the logarithm of a detail, not with its square.
Matrix scatter_of_differences(ImageView image) {
  Matrix scatter{};
  const int stride = static_cast<int>(std::sqrt(static_cast<double>(image.size().area()) / 40000)) | 1;
  for (int y = 0; y < image.height(); y += stride) {
    for (int x = 0; x < image.width(); x += stride) {
      for (const Rgba other : {image.at(std::min(x + 1, image.width() - 1), y),
                               image.at(x, std::min(y + 1, image.height() - 1))}) {
        std::array<double, 3> step{};
        for (int c = 0; c < 3; ++c) step[c] = other[c] - image.at(x, y)[c];
        const double weight = 1 / (1000 + step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
        for (int i = 0; i < 9; ++i) scatter[i / 3][i % 3] += weight * step[i / 3] * step[i % 3];
      }
    }
  }
  return scatter;
}

/// One Jacobi rotation, which clears `scatter[p][q]`. The rows of `axes` turn with it.
void rotate(Matrix& scatter, Matrix& axes, int p, int q) {
  if (std::abs(scatter[p][q]) < 1e-12) return;
  const double theta = (scatter[q][q] - scatter[p][p]) / (2 * scatter[p][q]);
  const double tangent = std::copysign(1.0, theta) / (std::abs(theta) + std::sqrt(theta * theta + 1));
  const double cosine = 1 / std::sqrt(tangent * tangent + 1);
  const auto turn = [&](double& a, double& b) {
    b = cosine * (b + tangent * std::exchange(a, cosine * (a - tangent * b)));
  };
  for (int i = 0; i < 3; ++i) turn(scatter[i][p], scatter[i][q]);
  for (int i = 0; i < 3; ++i) turn(scatter[p][i], scatter[q][i]);
  for (int i = 0; i < 3; ++i) turn(axes[p][i], axes[q][i]);
}

}  // namespace

std::vector<ChannelMix> colour_basis(ImageView image) {
  constexpr float diagonal = 0.57735027F;
  if (is_grey(image)) return {{diagonal, diagonal, diagonal, 0}};
  Matrix scatter = scatter_of_differences(image);
  Matrix axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int i = 0; i < 18; ++i) rotate(scatter, axes, i % 3, (i + 1) % 3);
  std::array<int, 3> order{0, 1, 2};
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return scatter[a][a] > scatter[b][b]; });
  std::vector<ChannelMix> basis(3);
  for (int i = 0; i < 9; ++i) basis[i / 3][i % 3] = static_cast<float>(axes[order[i / 3]][i % 3]);
  return basis;
}

}  // namespace wavetex::adaptive
